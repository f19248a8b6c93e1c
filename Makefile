PYTHON ?= python3
BIN := .venv/bin
DATA ?= ../shared/data
GRAPH_TESTS := test/graph test/nodes/plumbing $(patsubst %,test/nodes/test_%.py,live_graph supervisor_node ros2_control \
	sim_time motor_driver recorder one_process)
JAZZY := ros-jazzy-rclpy==7.1.6 ros-jazzy-common-interfaces==5.3.6 ros-jazzy-rmw-fastrtps-cpp==8.4.3 numpy==1.26.4

# The installs compile nothing, so each module must be cached when it is first imported.
unexport PYTHONDONTWRITEBYTECODE

# A sourced ROS is used as it is. Without one, ROS comes from PyPI.
ifdef ROS_DISTRO
VENV_FLAGS := --system-site-packages
EXTRAS :=
else
EXTRAS := ros
endif

.PHONY: demo test test-jazzy install lint docs system-deps benchmark-models prove promises

demo: install
	$(BIN)/myodrive demo

test: .venv/dev
	$(BIN)/pytest -n 2 --dist worksteal $(TESTS)

test-jazzy: .venv/jazzy/installed
	.venv/jazzy/bin/pytest -n 2 --dist worksteal $(or $(TESTS),$(GRAPH_TESTS))

prove: .venv/dev
	$(BIN)/pytest -q test/safety test/control --cov=myodrive.safety --cov=myodrive.control --cov-branch --cov-fail-under=100
	printf '%s\n' "safety control" tasks | xargs -P 2 -L 1 $(BIN)/python scripts/mutate

promises: .venv/dev
	PATH="$(CURDIR)/$(BIN):$$PATH" $(BIN)/python ../shared/released/check.py

install: .venv/installed

system-deps: install
	scripts/system-deps $(PARTS)
	$(BIN)/python -m myodrive.simulation.engines.gazebo.plugin

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: install
	$(BIN)/python -m myodrive.graph.reference > docs/parameters.md

benchmark-models: .venv/dev
	$(BIN)/python scripts/figures/models.py $(DATA)

docs/drive.gif: install
	$(BIN)/myodrive demo --direct --course flat --animation $@

.venv/installed: setup.py package.xml
	$(PYTHON) -m venv $(VENV_FLAGS) .venv
	$(BIN)/pip install --disable-pip-version-check --no-compile --editable '.$(if $(EXTRAS),[$(EXTRAS)])'
	touch $@

.venv/jazzy/installed: setup.py package.xml
	$(PYTHON) -m venv .venv/jazzy
	.venv/jazzy/bin/pip install --disable-pip-version-check --no-compile --editable . $(JAZZY) pytest pytest-xdist hypothesis
	touch $@

.venv/dev: .venv/installed
	$(BIN)/pip install --disable-pip-version-check --no-compile --editable '.[dev,train]'
	touch $@
