// Gazebo's half of the bridge, whichever Gazebo it is. It trades one packet of doubles each way for every 20 ms of
// simulated time, over the Unix socket that MYODRIVE_SOCKET names. simulation/engines/gazebo/bridge.py is the other half.
#pragma once
#include <poll.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <iterator>
#include <sstream>
#include <string>
#include <vector>

namespace myodrive {

constexpr double kPeriodS = 0.02;
constexpr double kCommandTimeoutS = 0.15;
// The world waits this long for a command, and then runs on by itself at about real speed.
constexpr int kPatienceMs = 2000, kImpatienceMs = 20;

inline std::string Setting(const char* name) { return std::getenv(name) ? std::getenv(name) : ""; }

[[noreturn]] inline void Fail(const char* why) {
  std::fprintf(stderr, "\n%s\n", why);
  std::_Exit(1);
}

struct Robot {
  Robot() {
    std::istringstream names(Setting("MYODRIVE_JOINTS"));
    joints.assign(std::istream_iterator<std::string>(names), {});
  }

  const bool arm = Setting("MYODRIVE_ROBOT") == "arm", by_torque = Setting("MYODRIVE_ROBOT") != "powered";
  const char* const body = arm ? "forearm" : "base_link";
  const size_t motors = arm ? 1 : 2;
  const double max_torque_nm = std::atof(Setting("MYODRIVE_TORQUE").c_str());  // The URDF converter drops it.
  std::vector<std::string> joints;                                             // The driven ones are first.
};

template <class Pose, class Vector>
class Exchange {
 public:
  void Connect() {
    sockaddr_un address{AF_UNIX, {}};
    std::strncpy(address.sun_path, Setting("MYODRIVE_SOCKET").c_str(), sizeof address.sun_path - 1);
    socket_ = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
    if (connect(socket_, reinterpret_cast<sockaddr*>(&address), sizeof address)) Fail("myodrive is not listening");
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

  // A wheel's speed, or for a manual chair or the arm a torque.
  double Command(size_t motor) const {
    return robot.by_torque ? std::clamp(command_[motor], -robot.max_torque_nm, robot.max_torque_nm) : command_[motor];
  }

  // Vectors are in the world's axes. `rest` is the joints' angles, their speeds, and a scan if there is a new one.
  void Report(double time_s, const Pose& pose, const Vector& velocity, const Vector& spin, const Vector& gravity,
              const std::vector<double>& rest) {
    const auto turn = pose.Rot();
    const Vector turning = turn.RotateVectorReverse(spin);
    const Vector felt = turn.RotateVectorReverse((velocity - last_velocity_) / kPeriodS - gravity);
    std::vector<double> packet{time_s, static_cast<double>(touching), turn.RotateVectorReverse(velocity).X(),
                               pose.Pos().X(), pose.Pos().Y(), pose.Pos().Z(), turn.X(), turn.Y(), turn.Z(), turn.W(),
                               turning.X(), turning.Y(), turning.Z(), felt.X(), felt.Y(), felt.Z()};
    packet.insert(packet.end(), rest.begin(), rest.end());
    send(socket_, packet.data(), packet.size() * sizeof(double), MSG_NOSIGNAL | MSG_DONTWAIT);
    last_velocity_ = velocity;
    touching = false;
  }

  const Robot robot;
  bool touching = false;  // A wall, since the last report.

 private:
  Vector last_velocity_;
  int socket_ = -1;
  double command_age_s_ = 0, command_[2] = {};
  bool asked_ = true;
};

}  // namespace myodrive
