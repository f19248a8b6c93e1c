<?xml version="1.0"?>
<!-- What each Gazebo needs beyond the URDF. -->
<robot xmlns:xacro="http://www.ros.org/wiki/xacro">
  <xacro:macro name="tyre" params="link">
    <gazebo reference="${link}">
      <mu1>1</mu1>
      <mu2>1</mu2>
      <kp>1e7</kp>
      <kd>1e3</kd>
      <minDepth>0.0005</minDepth>
      <xacro:if value="${simulator == 'classic'}"><material>Gazebo/DarkGrey</material></xacro:if>
    </gazebo>
  </xacro:macro>
  <xacro:tyre link="left_wheel"/>
  <xacro:tyre link="right_wheel"/>
  <xacro:tyre link="left_caster_wheel"/>
  <xacro:tyre link="right_caster_wheel"/>

  <xacro:if value="${simulator == 'classic'}">
    <gazebo reference="chassis"><material>Gazebo/Orange</material></gazebo>
    <gazebo reference="rider"><material>Gazebo/SkyBlue</material></gazebo>
  </xacro:if>
  <xacro:bridge/>
</robot>
