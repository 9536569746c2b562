"""One command a file. They import the mathematics only to run, so that help comes at once."""

from . import change, dem, distortion, register, transform

COMMANDS = [module.COMMAND for module in (dem, register, change, distortion, transform)]
