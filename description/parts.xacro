<?xml version="1.0"?>
<!-- The parts from which both chairs and the arm are built. -->
<robot xmlns:xacro="http://www.ros.org/wiki/xacro">
  <material name="frame"><color rgba="0.85 0.37 0.05 1"/></material>
  <material name="tyre"><color rgba="0.13 0.13 0.14 1"/></material>
  <material name="metal"><color rgba="0.7 0.72 0.75 1"/></material>
  <material name="shirt"><color rgba="0 0.45 0.7 1"/></material>
  <material name="trousers"><color rgba="0.25 0.29 0.38 1"/></material>
  <material name="skin"><color rgba="0.76 0.57 0.44 1"/></material>

  <xacro:macro name="fixed" params="parent child xyz">
    <joint name="${child}_joint" type="fixed">
      <parent link="${parent}"/>
      <child link="${child}"/>
      <origin xyz="${xyz}"/>
    </joint>
  </xacro:macro>

  <xacro:macro name="box_inertia" params="mass xyz x y z">
    <inertial>
      <origin xyz="${xyz}"/>
      <mass value="${mass}"/>
      <inertia ixx="${mass * (y*y + z*z) / 12}" iyy="${mass * (x*x + z*z) / 12}" izz="${mass * (x*x + y*y) / 12}"
               ixy="0" ixz="0" iyz="0"/>
    </inertial>
  </xacro:macro>

  <xacro:macro name="block" params="size xyz colour rpy:='0 0 0'">
    <visual>
      <origin xyz="${xyz}" rpy="${rpy}"/>
      <geometry><box size="${size}"/></geometry>
      <material name="${colour}"/>
    </visual>
  </xacro:macro>

  <!-- A block that every simulator's lidar sees. -->
  <xacro:macro name="solid" params="name size xyz colour rpy:='0 0 0'">
    <xacro:block size="${size}" xyz="${xyz}" rpy="${rpy}" colour="${colour}"/>
    <collision name="${name}">
      <origin xyz="${xyz}" rpy="${rpy}"/>
      <geometry><box size="${size}"/></geometry>
    </collision>
  </xacro:macro>

  <xacro:macro name="ball" params="radius xyz colour">
    <visual>
      <origin xyz="${xyz}"/>
      <geometry><sphere radius="${radius}"/></geometry>
      <material name="${colour}"/>
    </visual>
  </xacro:macro>

  <xacro:macro name="disc" params="radius width colour">
    <visual>
      <origin rpy="${pi / 2} 0 0"/>
      <geometry><cylinder radius="${radius}" length="${width}"/></geometry>
      <material name="${colour}"/>
    </visual>
  </xacro:macro>

  <xacro:macro name="limbs" params="side">
    <xacro:block size="0.5 0.15 0.13" xyz="0.18 ${side * 0.1} 0.065" colour="trousers"/>
    <xacro:solid name="shin${side}" size="0.11 0.12 0.46" xyz="0.47 ${side * 0.1} -0.13" rpy="0 -0.3 0" colour="trousers"/>
    <xacro:solid name="foot${side}" size="0.2 0.1 0.07" xyz="0.555 ${side * 0.1} -0.365" colour="metal"/>
    <xacro:block size="0.09 0.08 0.3" xyz="-0.06 ${side * 0.24} 0.39" colour="shirt"/>
    <xacro:block size="0.38 0.07 0.07" xyz="0.09 ${side * 0.26} 0.235" colour="skin"/>
  </xacro:macro>

  <!-- A tyre touches the ground at one spot. A thin disc does that in every simulator, and a wide one scrubs. -->
  <xacro:macro name="wheel" params="name parent xyz radius width mass effort damping:=0.005">
    <joint name="${name}_joint" type="continuous">
      <parent link="${parent}"/>
      <child link="${name}"/>
      <origin xyz="${xyz}"/>
      <axis xyz="0 1 0"/>
      <limit effort="${effort}" velocity="30"/>
      <dynamics damping="${damping}"/>
    </joint>
    <link name="${name}">
      <inertial>
        <mass value="${mass}"/>
        <inertia ixx="${mass * radius**2 / 4}" iyy="${mass * radius**2 / 2}" izz="${mass * radius**2 / 4}"
                 ixy="0" ixz="0" iyz="0"/>
      </inertial>
      <collision name="${name}_tyre">
        <origin rpy="${pi / 2} 0 0"/>
        <geometry><cylinder radius="${radius}" length="0.01"/></geometry>
      </collision>
      <xacro:disc radius="${radius}" width="${width}" colour="tyre"/>
      <xacro:disc radius="${radius * 0.55}" width="${width + 0.006}" colour="metal"/>
    </link>
  </xacro:macro>

  <xacro:macro name="driven_wheel" params="name side">
    <xacro:wheel name="${name}" parent="chassis" xyz="0 ${side * track / 2} ${wheel_radius}"
                 radius="${wheel_radius}" width="0.07" mass="3" effort="80"/>
  </xacro:macro>

  <xacro:macro name="caster" params="name side">
    <joint name="${name}_joint" type="continuous">
      <parent link="chassis"/>
      <child link="${name}"/>
      <origin xyz="0.5 ${side * caster_track / 2} ${caster_radius}"/>
      <axis xyz="0 0 1"/>
      <dynamics damping="0.05"/>
    </joint>
    <link name="${name}">
      <xacro:box_inertia mass="0.5" xyz="0 0 0.06" x="0.15" y="0.15" z="0.15"/>
      <xacro:block size="0.03 0.06 0.16" xyz="${-caster_trail / 2} 0 0.07" rpy="0 0.25 0" colour="metal"/>
    </link>
    <xacro:wheel name="${name}_wheel" parent="${name}" xyz="${-caster_trail} 0 0"
                 radius="${caster_radius}" width="0.035" mass="1" effort="1"/>
  </xacro:macro>

  <xacro:macro name="seated_rider" params="x">
    <xacro:fixed parent="chassis" child="rider" xyz="${x} 0 0.52"/>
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
  </xacro:macro>

  <xacro:macro name="sensors" params="lidar_height">
    <xacro:fixed parent="chassis" child="imu_link" xyz="0.1 0 0.3"/>
    <link name="imu_link"/>

    <xacro:fixed parent="chassis" child="lidar_link" xyz="0.15 0 ${lidar_height}"/>
    <link name="lidar_link"/>
    <gazebo reference="lidar_link">
      <sensor name="lidar" type="${'gpu_lidar' if simulator == 'harmonic' else 'ray'}">
        <topic>scan</topic>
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
      </sensor>
    </gazebo>
  </xacro:macro>

  <xacro:macro name="bridge">
    <xacro:unless value="${simulator == 'any'}">
      <gazebo><plugin name="myodrive::Bridge" filename="libmyodrive_bridge.so"/></gazebo>
    </xacro:unless>
  </xacro:macro>
</robot>
