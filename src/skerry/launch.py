"""What a study folder's Snakefile and profiles call. They outlive upgrades, so this stays."""

from skerry.locations import shipped
from skerry.runs.command_line import prepare

__all__ = ["WORKFLOW", "prepare"]

WORKFLOW = str(shipped("workflow") / "skerry.smk")
"""The file to include. It reads `DEFAULT_CONFIG`, and defines `everything`."""
