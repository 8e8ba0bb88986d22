"""The nature of load by application (chapter 21), as far as the catalog's classification is legible."""

from gearcat.selection.applications import normal_name

_CLASSES = {
    ("uniform",): (
        "stirrer for liquids of constant density", "rotary feeder", "centrifugal compressor",
        "centrifugal pump for liquids of constant density", "belt conveyor for fine material", "small fan",
        "wrapping machine", "revolving disk tank", "air washing screen", "travelling water screen",
    ),
    ("uniform", "moderate"): (
        "belt conveyor", "stirrer", "belt feeder", "screw feeder", "plate feeder", "centrifugal pump", "gear pump",
        "screw pump", "lobe pump", "vane pump", "axial pump", "hoist", "pallet stacker",
    ),
    ("moderate",): (
        "stirrer for liquids of varying density", "vane compressor", "lobe compressor", "screw compressor",
        "axial compressor", "multi-cylinder compressor", "centrifugal pump for liquids of varying density",
        "belt conveyor for coarse material", "apron conveyor", "bucket conveyor", "slat conveyor", "tray conveyor",
        "roller conveyor", "screw conveyor", "chain conveyor", "overhead rail conveyor", "assembly conveyor",
        "chip conveyor", "cable reel", "sugar cane crusher", "rubber crusher", "plastics crusher", "pug mill",
        "plastics extruder", "draw bench", "coiler", "bending roll", "rod mill", "pebble mill", "ball mill",
        "drying drum", "cooling drum", "rotary kiln", "rotary screen", "palletizer", "paraffin filter press",
    ),
    ("moderate", "heavy"): ("crusher", "extruder", "reciprocating compressor", "rollerway"),
    ("heavy",): (
        "concrete mixer", "muller", "flash mixer", "reciprocating feeder", "shaker feeder",
        "single-cylinder compressor", "cutter head drive", "stone crusher", "mineral crusher", "log conveyor",
        "drum barker", "rotary drilling equipment", "brick press", "tile press", "rubber extruder", "masticator",
        "metal rolling mill", "forging press", "power hammer", "straightening press", "hammer mill", "impact mill",
        "tumbler", "cement kiln", "reciprocating conveyor", "shaker conveyor", "aerator", "rotary breaker",
        "vibrating screen",
    ),
}  # fmt: skip
LOADS = {name: loads for loads, names in _CLASSES.items() for name in names}  # the heaviest last
# Only names for the same machine.
SYNONYMS = {
    normal_name(name): normal_name(listed)
    for name, listed in {
        "auger": "screw conveyor",
        "helical conveyor": "screw conveyor",
        "piston compressor": "reciprocating compressor",
        "radial compressor": "centrifugal compressor",
        "rotary dryer": "drying drum",
        "roller table": "rollerway",
        "rock crusher": "stone crusher",
    }.items()
}
