<?xml version="1.0"?>
<!--
  The right arm of a standing adult of 75 kg and 1.75 m, in an elbow exoskeleton, with a load in the hand.
  The upper arm hangs and is held still. elbow_joint is zero with the arm straight, and flexion is positive.
-->
<robot name="arm" xmlns:xacro="http://www.ros.org/wiki/xacro">
  <xacro:arg name="simulator" default="any"/>  <!-- or classic, or harmonic -->
  <xacro:arg name="load_kg" default="0"/>
  <xacro:arg name="worn" default="true"/>  <!-- false is the bare arm, to compare with -->
  <xacro:property name="simulator" value="$(arg simulator)"/>
  <xacro:property name="load" value="$(arg load_kg)"/>
  <xacro:property name="worn" value="$(arg worn)"/>
  <xacro:include filename="parts.xacro"/>

  <xacro:property name="upper_arm_length" value="0.32"/>
  <xacro:property name="grip_distance" value="0.33"/>

  <link name="world"/>
  <xacro:fixed parent="world" child="upper_arm" xyz="0 0 1.42"/>
  <link name="upper_arm">
    <xacro:box_inertia mass="2.1" xyz="0 0 -0.14" x="0.09" y="0.09" z="${upper_arm_length}"/>
    <xacro:block size="0.09 0.09 ${upper_arm_length}" xyz="0 0 ${-upper_arm_length / 2}" colour="shirt"/>
  </link>

  <!-- The limits are the mechanical stops, and the effort is that of muscles and motor together. -->
  <joint name="elbow_joint" type="revolute">
    <parent link="upper_arm"/>
    <child link="forearm"/>
    <origin xyz="0 0 ${-upper_arm_length}"/>
    <axis xyz="0 -1 0"/>
    <limit lower="-0.15" upper="2.65" effort="80" velocity="30"/>
    <dynamics damping="${0.5 if worn else 0.2}"/>
  </joint>
  <link name="forearm">  <!-- With the hand. -->
    <xacro:box_inertia mass="1.65" xyz="0 0 -0.17" x="0.07" y="0.07" z="0.38"/>
    <xacro:block size="0.07 0.07 0.28" xyz="0 0 -0.14" colour="skin"/>
    <xacro:ball radius="0.045" xyz="0 0 ${-grip_distance}" colour="skin"/>
  </link>

  <xacro:if value="${load > 0}">
    <xacro:fixed parent="forearm" child="load" xyz="0 0 ${-grip_distance}"/>
    <link name="load">
      <xacro:box_inertia mass="${load}" xyz="0 0 0" x="0.06" y="0.2" z="0.06"/>
      <xacro:disc radius="0.03" width="0.2" colour="tyre"/>
    </link>
  </xacro:if>

  <xacro:if value="${worn}">
    <xacro:fixed parent="upper_arm" child="motor" xyz="0 -0.08 ${-upper_arm_length}"/>
    <link name="motor">
      <xacro:box_inertia mass="1.1" xyz="0 0 0.04" x="0.1" y="0.05" z="0.2"/>
      <xacro:disc radius="0.05" width="0.05" colour="metal"/>
      <xacro:block size="0.03 0.01 0.24" xyz="0 0.025 0.12" colour="frame"/>
    </link>
    <xacro:fixed parent="forearm" child="brace" xyz="0 -0.05 0"/>
    <link name="brace">
      <!-- URDF has no place for the geared rotor's 0.04 kg m^2, so the brace has it. -->
      <inertial>
        <origin xyz="0 0 -0.12"/>
        <mass value="0.5"/>
        <inertia ixx="0.043" iyy="0.043" izz="0.001" ixy="0" ixz="0" iyz="0"/>
      </inertial>
      <xacro:block size="0.03 0.01 0.24" xyz="0 0 -0.12" colour="frame"/>
      <xacro:block size="0.085 0.1 0.05" xyz="0 0.045 -0.2" colour="frame"/>
    </link>
  </xacro:if>

  <xacro:bridge/>
</robot>
