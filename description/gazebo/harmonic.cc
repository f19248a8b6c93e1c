// The bridge as a system for Gazebo Harmonic.
#include <gz/msgs/laserscan.pb.h>

#include <condition_variable>
#include <gz/plugin/Register.hh>
#include <gz/sim/Joint.hh>
#include <gz/sim/Link.hh>
#include <gz/sim/Model.hh>
#include <gz/sim/System.hh>
#include <gz/sim/Util.hh>
#include <gz/sim/World.hh>
#include <gz/sim/components/ContactSensorData.hh>
#include <gz/sim/components/GpuLidar.hh>
#include <gz/transport/Node.hh>

#include "exchange.hh"

namespace myodrive {

namespace sim = gz::sim;
using Entities = sim::EntityComponentManager;
using Seconds = std::chrono::duration<double>;

constexpr Seconds kScanPatience{60};  // The first scan compiles its shaders.

class Bridge : public sim::System, public sim::ISystemConfigure, public sim::ISystemPreUpdate, public sim::ISystemReset {
 public:
  void Configure(const sim::Entity& entity, const std::shared_ptr<const sdf::Element>&, Entities& all,
                 sim::EventManager&) override {
    const sim::Model model(entity);
    body_ = sim::Link(model.LinkByName(all, robot_.body));
    if (!body_.Valid(all)) Fail("the robot lacks its body");
    for (const auto& name : robot_.joints) {
      if (!joints_.emplace_back(model.JointByName(all, name)).Valid(all)) Fail("the robot lacks a joint");
    }
    if (!robot_.arm) {
      const auto* lidar = all.Component<sim::components::GpuLidar>(body_.SensorByName(all, "lidar"));
      if (!lidar) Fail("the chair lacks its lidar");
      periods_per_scan_ = std::lround(1 / (lidar->Data().UpdateRate() * kPeriodS));
      node_.Subscribe(lidar->Data().Topic(), &Bridge::HearScan, this);
    }
    exchange_.Connect();
  }

  // Without this, the window's reset button would load a second bridge.
  void Reset(const sim::UpdateInfo&, Entities&) override {
    const std::lock_guard lock(scan_mutex_);
    steps_ = 0;
    scan_.Clear();
  }

  // A step is reported at the start of the next, since Gazebo begins its scan only when all systems have seen it.
  void PreUpdate(const sim::UpdateInfo& info, Entities& all) override {
    if (info.paused) return;
    if (steps_ == 0) Prepare(all);
    for (const auto wall : walls_)
      exchange_.touching |= all.Component<sim::components::ContactSensorData>(wall)->Data().contact_size() > 0;
    const long steps_per_period = std::lround(kPeriodS / Seconds(info.dt).count());
    if (steps_ % steps_per_period == 0) {
      if (steps_) Report(Seconds(info.simTime - info.dt).count(), all);
      exchange_.AwaitCommand();
    }
    ++steps_;
    for (size_t motor = 0; motor < robot_.motors; ++motor) {
      if (robot_.by_torque) joints_[motor].SetForce(all, {exchange_.Command(motor)});
      else joints_[motor].SetVelocity(all, {exchange_.Command(motor)});
    }
  }

 private:
  // The physics fills in only those components that are there.
  void Prepare(Entities& all) {
    body_.EnableVelocityChecks(all);
    for (auto& joint : joints_) {
      joint.EnablePositionCheck(all);
      joint.EnableVelocityCheck(all);
    }
    for (size_t motor = 0; motor < robot_.motors; ++motor)
      joints_[motor].SetEffortLimits(all, {{-robot_.max_torque_nm, robot_.max_torque_nm}});
    const sim::World world(sim::worldEntity(all));
    gravity_ = *world.Gravity(all);
    walls_ = sim::Link(sim::Model(world.ModelByName(all, "walls")).LinkByName(all, "link")).Collisions(all);
    for (const auto wall : walls_) all.CreateComponent(wall, sim::components::ContactSensorData());
  }

  void Report(double time_s, const Entities& all) {
    std::vector<double> rest;
    for (const auto& joint : joints_) rest.push_back(joint.Position(all)->at(0));
    for (const auto& joint : joints_) rest.push_back(joint.Velocity(all)->at(0));
    if (!robot_.arm && std::lround(time_s / kPeriodS) % periods_per_scan_ == 0) {
      std::unique_lock lock(scan_mutex_);
      const auto is_new = [&] {
        const auto& stamp = scan_.header().stamp();
        return stamp.sec() + 1e-9 * stamp.nsec() > time_s - kPeriodS;
      };
      if (!scanned_.wait_for(lock, kScanPatience, is_new)) Fail("the lidar is not rendered; install Mesa's EGL driver");
      rest.insert(rest.end(), scan_.ranges().begin(), scan_.ranges().end());
    }
    exchange_.Report(time_s, *body_.WorldPose(all), *body_.WorldLinearVelocity(all), *body_.WorldAngularVelocity(all),
                     gravity_, rest);
  }

  void HearScan(const gz::msgs::LaserScan& scan) {
    const std::lock_guard lock(scan_mutex_);
    scan_ = scan;
    scanned_.notify_one();
  }

  Exchange<gz::math::Pose3d, gz::math::Vector3d> exchange_;
  const Robot& robot_ = exchange_.robot;
  sim::Link body_;
  std::vector<sim::Joint> joints_;
  std::vector<sim::Entity> walls_;
  gz::math::Vector3d gravity_;
  long steps_ = 0, periods_per_scan_ = 1;
  std::mutex scan_mutex_;
  std::condition_variable scanned_;
  gz::msgs::LaserScan scan_;
  gz::transport::Node node_;  // Last, so that it stops calling before the rest is destroyed.
};

}  // namespace myodrive

GZ_ADD_PLUGIN(myodrive::Bridge, gz::sim::System, myodrive::Bridge::ISystemConfigure, myodrive::Bridge::ISystemPreUpdate,
              myodrive::Bridge::ISystemReset)
