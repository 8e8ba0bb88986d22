"""The workbench: a thin shell of pages over the functions that `gearcat` exports. See docs/workbench.md."""
