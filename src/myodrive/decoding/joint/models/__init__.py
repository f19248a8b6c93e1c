"""The models that turn muscle activity into an angle: a file each, behind `model.JointModel`."""
