<?xml version="1.0"?>
<!--
  A manual wheelchair with 24-inch power-assist wheels and its rider: 1.05 m by 0.64 m, 25 kg and 75 kg.
  base_link is on the ground, midway between the large wheels.
-->
<robot name="wheelchair" xmlns:xacro="http://www.ros.org/wiki/xacro">
  <xacro:arg name="simulator" default="any"/>  <!-- or classic, or harmonic -->
  <xacro:property name="simulator" value="$(arg simulator)"/>
  <xacro:include filename="parts.xacro"/>

  <xacro:property name="wheel_radius" value="0.3"/>
  <xacro:property name="track" value="0.56"/>
  <xacro:property name="caster_radius" value="0.075"/>
  <xacro:property name="caster_track" value="0.46"/>
  <xacro:property name="caster_trail" value="0.04"/>

  <link name="base_link"/>

  <xacro:fixed parent="base_link" child="chassis" xyz="0 0 0"/>
  <link name="chassis">
    <xacro:box_inertia mass="10" xyz="0.2 0 0.35" x="0.7" y="0.45" z="0.5"/>
    <collision name="frame">
      <origin xyz="0.225 0 0.28"/>
      <geometry><box size="1.05 0.64 0.08"/></geometry>
    </collision>
    <xacro:block size="0.48 0.44 0.05" xyz="0.22 0 0.49" colour="tyre"/>
    <xacro:block size="0.04 0.44 0.4" xyz="-0.03 0 0.7" rpy="0 -0.1 0" colour="tyre"/>
    <xacro:block size="0.55 0.48 0.03" xyz="0.25 0 0.3" colour="frame"/>
    <xacro:block size="0.03 0.48 0.3" xyz="0.5 0 0.33" colour="frame"/>
    <xacro:block size="0.2 0.34 0.02" xyz="0.68 0 0.11" colour="frame"/>
  </link>

  <xacro:seated_rider x="0.14"/>
  <!-- The damping stands for rolling resistance: 12 N at 1 m/s. -->
  <xacro:wheel name="left_wheel" parent="chassis" xyz="0 ${track / 2} ${wheel_radius}"
               radius="${wheel_radius}" width="0.03" mass="6" effort="120" damping="0.54"/>
  <xacro:wheel name="right_wheel" parent="chassis" xyz="0 ${-track / 2} ${wheel_radius}"
               radius="${wheel_radius}" width="0.03" mass="6" effort="120" damping="0.54"/>
  <xacro:caster name="left_caster" side="1"/>
  <xacro:caster name="right_caster" side="-1"/>
  <xacro:sensors lidar_height="0.38"/>

  <xacro:include filename="gazebo/chair.xacro"/>
</robot>
