// The bridge as a plugin for Gazebo 11.
#include <gazebo/common/Events.hh>
#include <gazebo/common/Plugin.hh>
#include <gazebo/physics/physics.hh>
#include <gazebo/sensors/RaySensor.hh>
#include <gazebo/sensors/SensorsIface.hh>

#include "exchange.hh"

namespace myodrive {

class Bridge : public gazebo::ModelPlugin {
 public:
  void Load(gazebo::physics::ModelPtr model, sdf::ElementPtr) override {
    world_ = model->GetWorld();
    body_ = model->GetLink(robot_.body);
    for (const auto& name : robot_.joints) joints_.push_back(model->GetJoint(name));
    if (!body_ || std::count(joints_.begin(), joints_.end(), nullptr)) Fail("the robot lacks its body or a joint");
    if (!robot_.arm) {
      lidar_ = std::dynamic_pointer_cast<gazebo::sensors::RaySensor>(gazebo::sensors::get_sensor("lidar"));
      if (!lidar_) Fail("the chair lacks its lidar");
      lidar_->SetActive(false);  // Its own thread would scan whenever it got round to it.
      periods_per_scan_ = std::lround(1 / (lidar_->UpdateRate() * kPeriodS));
    }
    steps_per_period_ = std::lround(kPeriodS / world_->Physics()->GetMaxStepSize());
    world_->Physics()->GetContactManager()->SetNeverDropContacts(true);
    exchange_.Connect();
    begin_ = gazebo::event::Events::ConnectWorldUpdateBegin([this](auto) { BeforeStep(); });
    end_ = gazebo::event::Events::ConnectWorldUpdateEnd([this] { AfterStep(); });
  }

 private:
  void BeforeStep() {
    if (steps_ % steps_per_period_ == 0) exchange_.AwaitCommand();
    for (size_t motor = 0; motor < robot_.motors; ++motor) {
      if (robot_.by_torque) {
        joints_[motor]->SetForce(0, exchange_.Command(motor));
      } else {
        joints_[motor]->SetParam("fmax", 0, robot_.max_torque_nm);
        joints_[motor]->SetParam("vel", 0, exchange_.Command(motor));
      }
    }
  }

  void AfterStep() {
    auto* contacts = world_->Physics()->GetContactManager();
    for (unsigned index = 0; index < contacts->GetContactCount(); ++index) {
      const auto* contact = contacts->GetContact(index);
      for (auto* shape : {contact->collision1, contact->collision2})
        exchange_.touching |= contact->count > 0 && shape->GetModel()->GetName() == "walls";
    }
    if (++steps_ % steps_per_period_ == 0) Report();
  }

  void Report() {
    std::vector<double> rest, ranges;
    for (const auto& joint : joints_) rest.push_back(joint->Position(0));
    for (const auto& joint : joints_) rest.push_back(joint->GetVelocity(0));
    if (lidar_ && steps_ / steps_per_period_ % periods_per_scan_ == 0) {
      lidar_->Update(true);
      lidar_->Ranges(ranges);
    }
    rest.insert(rest.end(), ranges.begin(), ranges.end());
    exchange_.Report(world_->SimTime().Double(), body_->WorldPose(), body_->WorldLinearVel(), body_->WorldAngularVel(),
                     world_->Gravity(), rest);
  }

  Exchange<ignition::math::Pose3d, ignition::math::Vector3d> exchange_;
  const Robot& robot_ = exchange_.robot;
  gazebo::physics::WorldPtr world_;
  gazebo::physics::LinkPtr body_;
  std::vector<gazebo::physics::JointPtr> joints_;
  gazebo::sensors::RaySensorPtr lidar_;
  gazebo::event::ConnectionPtr begin_, end_;
  long steps_ = 0, steps_per_period_ = 1, periods_per_scan_ = 1;
};

GZ_REGISTER_MODEL_PLUGIN(Bridge)

}  // namespace myodrive
