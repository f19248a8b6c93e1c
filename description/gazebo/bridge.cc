// Gazebo 11's half of the bridge. It trades one packet of doubles each way for every 20 ms of simulated time,
// over the Unix socket that MYODRIVE_SOCKET names. simulation/gazebo/classic.py is the other half.
#include <poll.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <cmath>
#include <cstdlib>
#include <cstring>
#include <gazebo/common/Events.hh>
#include <gazebo/common/Plugin.hh>
#include <gazebo/physics/physics.hh>
#include <gazebo/sensors/RaySensor.hh>
#include <gazebo/sensors/SensorsIface.hh>
#include <sstream>
#include <vector>

namespace myodrive {

constexpr double kPeriodS = 0.02;
constexpr double kCommandTimeoutS = 0.15;
// The world waits this long for a command, and then runs on by itself at about real speed.
constexpr int kPatienceMs = 2000, kImpatienceMs = 20;

class Bridge : public gazebo::ModelPlugin {
 public:
  void Load(gazebo::physics::ModelPtr model, sdf::ElementPtr) override {
    world_ = model->GetWorld();
    const bool arm = Setting("MYODRIVE_ROBOT") == "arm";
    body_ = arm ? model->GetLink("forearm") : model->GetLink();
    motors_ = arm ? 1 : 2;
    std::istringstream names(Setting("MYODRIVE_JOINTS"));  // The driven ones are first.
    for (std::string name; names >> name;) joints_.push_back(model->GetJoint(name));
    max_torque_nm_ = std::atof(Setting("MYODRIVE_TORQUE").c_str());  // The URDF converter drops it.
    by_torque_ = Setting("MYODRIVE_ROBOT") != "powered";
    if (!body_ || joints_.size() < motors_) gzthrow("myodrive's bridge needs the robot's body and joints");
    if (!arm) {
      lidar_ = std::dynamic_pointer_cast<gazebo::sensors::RaySensor>(gazebo::sensors::get_sensor("lidar"));
      if (!lidar_) gzthrow("myodrive's bridge needs the chair's lidar");
      lidar_->SetActive(false);  // Its own thread would scan whenever it got round to it.
      periods_per_scan_ = std::lround(1 / (lidar_->UpdateRate() * kPeriodS));
    }
    steps_per_period_ = std::lround(kPeriodS / world_->Physics()->GetMaxStepSize());
    world_->Physics()->GetContactManager()->SetNeverDropContacts(true);

    sockaddr_un address{AF_UNIX, {}};
    std::strncpy(address.sun_path, Setting("MYODRIVE_SOCKET").c_str(), sizeof address.sun_path - 1);
    socket_ = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
    if (connect(socket_, reinterpret_cast<sockaddr*>(&address), sizeof address)) gzthrow("myodrive is not listening");
    begin_ = gazebo::event::Events::ConnectWorldUpdateBegin([this](auto) { BeforeStep(); });
    end_ = gazebo::event::Events::ConnectWorldUpdateEnd([this] { AfterStep(); });
  }

 private:
  static std::string Setting(const char* name) { return std::getenv(name) ? std::getenv(name) : ""; }

  void BeforeStep() {
    if (steps_ % steps_per_period_ == 0) AwaitCommand();
    for (size_t side = 0; side < motors_; ++side) {
      if (by_torque_) {
        joints_[side]->SetForce(0, std::fmax(-max_torque_nm_, std::fmin(command_[side], max_torque_nm_)));
      } else {
        joints_[side]->SetParam("fmax", 0, max_torque_nm_);
        joints_[side]->SetParam("vel", 0, command_[side]);
      }
    }
  }

  void AwaitCommand() {
    pollfd waiting{socket_, POLLIN, 0};
    asked_ = poll(&waiting, 1, asked_ ? kPatienceMs : kImpatienceMs) > 0;
    if (asked_ && recv(socket_, command_, sizeof command_, 0) != sizeof command_) {
      close(socket_);
      socket_ = -1;
      asked_ = false;
    }
    command_age_s_ = asked_ ? 0 : command_age_s_ + kPeriodS;
    if (command_age_s_ > kCommandTimeoutS || !std::isfinite(command_[0] + command_[1])) command_[0] = command_[1] = 0;
  }

  void AfterStep() {
    auto* contacts = world_->Physics()->GetContactManager();
    for (unsigned index = 0; index < contacts->GetContactCount(); ++index) {
      const auto* contact = contacts->GetContact(index);
      for (auto* shape : {contact->collision1, contact->collision2})
        touching_ |= contact->count > 0 && shape->GetModel()->GetName() == "walls";
    }
    if (++steps_ % steps_per_period_ == 0) Report();
  }

  void Report() {
    const auto pose = body_->WorldPose();
    const auto velocity = body_->WorldLinearVel(), turning = body_->RelativeAngularVel();
    const auto felt = pose.Rot().RotateVectorReverse((velocity - last_velocity_) / kPeriodS - world_->Gravity());
    last_velocity_ = velocity;
    std::vector<double> packet{world_->SimTime().Double(), static_cast<double>(touching_),
                               pose.Rot().RotateVectorReverse(velocity).X(),
                               pose.Pos().X(), pose.Pos().Y(), pose.Pos().Z(),
                               pose.Rot().X(), pose.Rot().Y(), pose.Rot().Z(), pose.Rot().W(),
                               turning.X(), turning.Y(), turning.Z(), felt.X(), felt.Y(), felt.Z()};
    for (const auto& joint : joints_) packet.push_back(joint->Position(0));
    for (const auto& joint : joints_) packet.push_back(joint->GetVelocity(0));
    if (lidar_ && steps_ / steps_per_period_ % periods_per_scan_ == 0) {
      std::vector<double> ranges;
      lidar_->Update(true);
      lidar_->Ranges(ranges);
      packet.insert(packet.end(), ranges.begin(), ranges.end());
    }
    send(socket_, packet.data(), packet.size() * sizeof(double), MSG_NOSIGNAL | MSG_DONTWAIT);
    touching_ = false;
  }

  gazebo::physics::WorldPtr world_;
  gazebo::physics::LinkPtr body_;
  std::vector<gazebo::physics::JointPtr> joints_;
  gazebo::sensors::RaySensorPtr lidar_;
  gazebo::event::ConnectionPtr begin_, end_;
  ignition::math::Vector3d last_velocity_;
  long steps_ = 0, steps_per_period_ = 1, periods_per_scan_ = 1;
  size_t motors_ = 0;
  int socket_ = -1;
  double command_age_s_ = 0, max_torque_nm_ = 0;
  double command_[2] = {};  // Each wheel's speed, or for a manual chair or the arm a torque.
  bool by_torque_ = false, asked_ = true, touching_ = false;
};

GZ_REGISTER_MODEL_PLUGIN(Bridge)

}  // namespace myodrive
