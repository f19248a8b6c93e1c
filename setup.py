"""Build script for both colcon and pip."""

from pathlib import Path
from xml.etree import ElementTree

from setuptools import find_packages, setup

MANIFEST = ElementTree.parse("package.xml").getroot()
NODES = [
    "emg_driver",
    "preprocessor",
    "gesture_classifier",
    "motion_mapper",
    "push_detector",
    "joint_estimator",
    "blink_detector",
    "safety_supervisor",
    "simulator",
    "virtual_rider",
    "announcer",
    "recorder",
    "black_box",
    "motor_driver",
    "console",
]
# The community wheels of ROS exist for this platform alone.
HAS_ROS_WHEELS = "sys_platform == 'linux' and platform_machine == 'x86_64' and python_version < '3.14'"


def shared_files(*folders):
    files = [path for folder in folders for path in sorted(Path(folder).rglob("*.*")) if path.suffix != ".pyc"]
    return [(f"share/myodrive/{path.parent}", [str(path)]) for path in files]


setup(
    name="myodrive",
    version=MANIFEST.findtext("version"),
    description=MANIFEST.findtext("description"),
    maintainer=MANIFEST.findtext("maintainer"),
    license=MANIFEST.findtext("license"),
    python_requires=">=3.10",
    package_dir={"": "src"},
    packages=find_packages("src"),
    package_data={
        "myodrive": ["py.typed"],
        "myodrive.console": ["static/*", "static/*/*"],
        "myodrive.decoding.gesture": ["*.npz", "starter.profile", "data.LICENSE"],
    },
    data_files=[
        ("share/ament_index/resource_index/packages", ["resource/myodrive"]),
        ("share/myodrive", ["package.xml"]),
        *shared_files("config", "description", "firmware", "launch"),
    ],
    install_requires=[
        "numpy>=1.21",
        "scipy>=1.8",
        "pyyaml",
        "matplotlib>=3.5",
        "mujoco>=3.3",
        "xacro",
        "rosbags>=0.10",
        "mcap>=1.6",
        "pyserial>=3.5",
        "aiohttp>=3.8",
    ],
    extras_require={
        "ros": [f"ros-rclpy[fastrtps]==9.1.2; {HAS_ROS_WHEELS}", f"ros-common-interfaces==5.5.1; {HAS_ROS_WHEELS}"],
        "brainflow": ["brainflow>=5.12"],
        "litert": ["ai-edge-litert"],
        "lsl": ["pylsl>=1.18.6"],
        "train": [
            "tensorflow-cpu>=2.16; platform_machine in 'x86_64 AMD64'",
            "tensorflow>=2.16; platform_machine not in 'x86_64 AMD64'",
            "ai-edge-litert",
            "optuna>=4",
            "scikit-learn>=1.2",
        ],
        "dev": [
            "pytest",
            "pytest-xdist",
            "pytest-cov",
            "hypothesis",
            "playwright",
            "ruff",
            "mypy",
            "types-PyYAML",
            "colcon-core",
            "colcon-ros",
            "pyedflib",
            "whill==1.5.0",
            "PyWavelets",
            "brainflow",
            "pylsl>=1.18.6",
        ],
    },
    entry_points={
        "console_scripts": [
            "myodrive = myodrive.cli.main:main",
            *(f"{node} = myodrive.nodes.__main__:main" for node in NODES),
        ]
    },
    zip_safe=False,
)
