<?xml version="1.0"?>
<!--
  A rear-wheel-drive powered wheelchair with its rider: 1.05 m by 0.64 m, 60 kg and 75 kg.
  base_link is on the ground, midway between the driven wheels.
  No collision shape crosses the lidar's plane, so that no simulator's lidar sees the chair itself.
-->
<robot name="wheelchair" xmlns:xacro="http://www.ros.org/wiki/xacro">
  <xacro:arg name="simulator" default="any"/>  <!-- or classic, or harmonic -->
  <xacro:property name="simulator" value="$(arg simulator)"/>
  <xacro:include filename="parts.xacro"/>

  <xacro:property name="wheel_radius" value="0.17"/>
  <xacro:property name="track" value="0.56"/>
  <xacro:property name="caster_radius" value="0.1"/>
  <xacro:property name="caster_trail" value="0.04"/>
  <xacro:property name="lidar_height" value="0.38"/>

  <link name="base_link"/>

  <xacro:fixed parent="base_link" child="chassis" xyz="0 0 0"/>
  <link name="chassis">
    <xacro:box_inertia mass="51" xyz="0.12 0 0.25" x="0.7" y="0.45" z="0.35"/>
    <collision name="frame">
      <origin xyz="0.275 0 0.28"/>
      <geometry><box size="1.05 0.64 0.08"/></geometry>
    </collision>
    <xacro:block size="0.62 0.42 0.2" xyz="0.06 0 0.2" colour="frame"/>
    <xacro:block size="0.3 0.52 0.04" xyz="0.42 0 0.26" colour="frame"/>
    <xacro:block size="0.22 0.34 0.02" xyz="0.69 0 0.11" colour="tyre"/>
    <xacro:block size="0.03 0.06 0.16" xyz="0.58 0 0.19" colour="metal"/>
    <xacro:block size="0.08 0.08 0.14" xyz="0.15 0 0.37" colour="metal"/>
    <xacro:block size="0.48 0.48 0.08" xyz="0.17 0 0.48" colour="tyre"/>
    <xacro:block size="0.07 0.46 0.55" xyz="-0.1 0 0.77" rpy="0 -0.1 0" colour="tyre"/>
    <xacro:block size="0.42 0.07 0.04" xyz="0.13 0.275 0.7" colour="tyre"/>
    <xacro:block size="0.42 0.07 0.04" xyz="0.13 -0.275 0.7" colour="tyre"/>
  </link>

  <xacro:fixed parent="chassis" child="rider" xyz="0.1 0 0.52"/>
  <link name="rider">
    <xacro:box_inertia mass="75" xyz="0.07 0 0.18" x="0.45" y="0.4" z="0.85"/>
    <collision name="body">
      <origin xyz="0.1 0 0.35"/>
      <geometry><box size="0.7 0.6 0.8"/></geometry>
    </collision>
    <xacro:block size="0.2 0.38 0.55" xyz="-0.05 0 0.29" rpy="0 -0.1 0" colour="shirt"/>
    <xacro:ball radius="0.11" xyz="-0.05 0 0.68" colour="skin"/>
    <xacro:limbs side="1"/>
    <xacro:limbs side="-1"/>
  </link>

  <xacro:driven_wheel name="left_wheel" side="1"/>
  <xacro:driven_wheel name="right_wheel" side="-1"/>
  <xacro:caster name="left_caster" side="1"/>
  <xacro:caster name="right_caster" side="-1"/>

  <xacro:fixed parent="chassis" child="imu_link" xyz="0.1 0 0.3"/>
  <link name="imu_link"/>

  <xacro:fixed parent="chassis" child="lidar_link" xyz="0.15 0 ${lidar_height}"/>
  <link name="lidar_link"/>
  <xacro:macro name="lidar_settings">
    <always_on>true</always_on>
    <update_rate>12.5</update_rate>
    <ray>
      <scan>
        <horizontal>
          <samples>360</samples>
          <resolution>1</resolution>
          <min_angle>${-pi}</min_angle>
          <max_angle>${pi - 2 * pi / 360}</max_angle>
        </horizontal>
      </scan>
      <range><min>0.12</min><max>8</max></range>
    </ray>
  </xacro:macro>
  <xacro:unless value="${simulator == 'harmonic'}">
    <gazebo reference="lidar_link">
      <sensor name="lidar" type="ray"><xacro:lidar_settings/></sensor>
    </gazebo>
  </xacro:unless>

  <xacro:include filename="gazebo/chair.xacro"/>
</robot>
