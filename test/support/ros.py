"""Watches and commands a real graph from outside."""

import os
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

import rclpy
from rclpy.context import Context
from rclpy.executors import SingleThreadedExecutor
from rclpy.signals import SignalHandlerOptions
from std_msgs.msg import String
from std_srvs.srv import Trigger

from myodrive.graph.description import describe
from myodrive.graph.runner import start_node
from myodrive.nodes.plumbing import topics
from myodrive.nodes.plumbing.messages import to_velocity
from myodrive.processes import end_children, start_child

_GIVE_UP_S = 90  # Only a failing test waits this long.
_ASK_AGAIN_S = 5.0


class Probe:
    def __init__(self):
        self._context = Context()
        rclpy.init(context=self._context, signal_handler_options=SignalHandlerOptions.NO)
        self.node = rclpy.create_node("probe", context=self._context)
        self._executor = SingleThreadedExecutor(context=self._context)
        self._executor.add_node(self.node)
        self.heard = defaultdict(list)
        self.nodes, self._children, self._publishers = {}, [], {}
        self._outsiders = []

    def __enter__(self):
        return self

    def __exit__(self, *_):
        end_children(self._children)
        self._executor.shutdown()
        for node in (self.node, *self._outsiders):
            node.destroy_node()
        self._context.shutdown()

    def start(self, config, **overrides):
        """Start each node as `myodrive run` would, keeping hold of its process."""
        self.graph = describe(config, overrides)
        for node in self.graph.nodes:
            self.restart(node)

    def restart(self, node):
        self.nodes[node] = start_node(self.graph, node, Path(tempfile.mkdtemp(dir=".")))
        self._children.append(self.nodes[node])

    def command(self, *words):
        """Start the command line. What it prints goes to `output()`."""
        with open("output.txt", "wb") as output:
            self._children.append(start_child([sys.executable, "-m", "myodrive", *map(str, words)], os.environ, output))
        return self._children[-1]

    def output(self):
        return Path("output.txt").read_text()

    def listen(self, *wanted, namespace=""):
        for topic in wanted:
            qos = rclpy.qos.QoSProfile(depth=5000, reliability=topic.qos.reliability, durability=topic.qos.durability)
            self.node.create_subscription(topic.type, namespace + topic.name, self.heard[topic.name].append, qos)

    def outsider(self, name, topic):
        """Listen as a node of another name, such as a base's. Return the list of what it hears."""
        heard, node = [], rclpy.create_node(name, context=self._context)
        node.create_subscription(topic.type, topic.name, heard.append, 5000)
        self._outsiders.append(node)
        self._executor.add_node(node)
        return heard

    def say_ready(self, name, namespace):
        """Appear as a node that the driver waits for, once all that we listen to has been discovered."""
        self.until(lambda: all(each.get_publisher_count() for each in self.node.subscriptions))
        self._outsiders.append(node := rclpy.create_node(name, namespace=namespace, context=self._context))
        node.create_publisher(topics.DIAGNOSTICS.type, topics.DIAGNOSTICS.name, 1)

    def publish(self, topic, message):
        if topic.name not in self._publishers:
            self._publishers[topic.name] = self.node.create_publisher(topic.type, topic.name, topic.qos)
        self.until(self._publishers[topic.name].get_subscription_count)
        self._publishers[topic.name].publish(message)

    def ask(self, service, kind, request):
        client = self.node.create_client(kind, service)
        self.until(client.service_is_ready)
        answers, asked_s = [client.call_async(request)], time.monotonic()

        def answered():
            # A server drops its answer to a client that it has not discovered yet, so ask again now and then.
            if time.monotonic() > asked_s + len(answers) * _ASK_AGAIN_S:
                answers.append(client.call_async(request))
            return next((answer.result() for answer in answers if answer.done()), None)

        return self.until(answered)

    def call(self, service):
        return self.ask(service, Trigger, Trigger.Request())

    def until(self, condition):
        deadline_s = time.monotonic() + _GIVE_UP_S
        while not (met := condition()):
            assert time.monotonic() < deadline_s, f"gave up waiting; states: {self.states}"
            self._executor.spin_once(timeout_sec=0.02)
        return met

    def until_more(self, topic, count):
        wanted = len(self.heard[topic]) + count
        self.until(lambda: len(self.heard[topic]) >= wanted)

    def until_ended(self, process):
        self.until(lambda: process.poll() is not None)
        for _ in range(200):  # What it had already sent.
            self._executor.spin_once(timeout_sec=0)
        return process.returncode

    @property
    def states(self):
        return [message.data for message in self.heard["state"]]

    @property
    def commands(self):
        return [to_velocity(message) for message in self.heard["cmd_vel"]]

    @property
    def speed(self):
        return self.heard["odom"][-1].twist.twist.linear.x if self.heard["odom"] else 0.0

    def wake(self):
        self.until(lambda: self.call("wake").success)

    def hold_until(self, gesture, condition):
        """Wake the chair and hold a gesture. In real time a busy machine may park it, and then we begin again."""
        if "state" not in self.heard:
            self.listen(topics.STATE)
        while not condition():
            self.publish(topics.RIDER_GESTURE, String(data="rest"))
            self.wake()
            self.until(lambda: (self.states and self.states[-1].startswith("driving")) or not self.call("wake").success)
            self.publish(topics.RIDER_GESTURE, String(data=gesture))
            self.until(lambda: condition() or not self.states[-1].startswith("driving"))

    def drive_forward(self, **overrides):
        """Start a simulation with no rider, and hold forward until the chair is rolling."""
        self.listen(topics.STATE, topics.ODOM, topics.command_topic(overrides.get("stamped_cmd_vel", True)))
        self.start("sim", **{"without": "virtual_rider"} | overrides)
        self.wake()
        self.publish(topics.RIDER_GESTURE, String(data="fist"))
        self.until(lambda: self.speed > 0.3 and self.commands[-1].linear > 0.4)


def run_node(node, *arguments):
    command = [sys.executable, "-m", "myodrive.nodes", node, "--ros-args", *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=_GIVE_UP_S, check=False)
