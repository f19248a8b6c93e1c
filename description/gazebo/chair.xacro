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
    <gazebo><plugin name="bridge" filename="libmyodrive_bridge.so"/></gazebo>
  </xacro:if>

  <xacro:if value="${simulator == 'harmonic'}">
    <gazebo reference="lidar_link">
      <sensor name="lidar" type="gpu_lidar">
        <topic>scan</topic>
        <gz_frame_id>lidar_link</gz_frame_id>
        <xacro:lidar_settings/>
      </sensor>
    </gazebo>
    <gazebo reference="imu_link">
      <sensor name="imu" type="imu">
        <topic>imu</topic>
        <gz_frame_id>imu_link</gz_frame_id>
        <always_on>true</always_on>
        <update_rate>50</update_rate>
      </sensor>
    </gazebo>
    <gazebo>
      <!-- It keeps its last command for ever, so only the simulator node, which times out, may command it. -->
      <plugin filename="gz-sim-diff-drive-system" name="gz::sim::systems::DiffDrive">
        <left_joint>left_wheel_joint</left_joint>
        <right_joint>right_wheel_joint</right_joint>
        <wheel_separation>${track}</wheel_separation>
        <wheel_radius>${wheel_radius}</wheel_radius>
        <topic>wheel_command</topic>
      </plugin>
      <plugin filename="gz-sim-odometry-publisher-system" name="gz::sim::systems::OdometryPublisher">
        <odom_frame>odom</odom_frame>
        <robot_base_frame>base_link</robot_base_frame>
        <dimensions>3</dimensions>
        <odom_publish_frequency>50</odom_publish_frequency>
        <odom_topic>true_odometry</odom_topic>
      </plugin>
      <plugin filename="gz-sim-joint-state-publisher-system" name="gz::sim::systems::JointStatePublisher">
        <topic>joint_states</topic>
        <update_rate>50</update_rate>
      </plugin>
    </gazebo>
  </xacro:if>
</robot>
