# For ros2_control, around myodrive with elbow.yaml. A controller that is named elbow listens on elbow/commands.
controller_manager:
  ros__parameters:
    update_rate: 100
    joint_state_broadcaster:
      type: joint_state_broadcaster/JointStateBroadcaster
    elbow:
      type: forward_command_controller/ForwardCommandController
elbow:
  ros__parameters:
    joints: [elbow_joint]  # Zero with the arm hanging straight, and flexion positive. It must report its velocity too.
    interface_name: effort
