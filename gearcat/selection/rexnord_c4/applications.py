"""Applications as people name them, and the row of the catalog's table 1 that each one is."""

# Only names for the same machine. "Conveyor" or "pump" could mean several rows, and so means none.
SYNONYMS = {
    "screw conveyor": "helical conveyor",
    "auger": "helical conveyor",
    "apron conveyor": "slat conveyor",
    "bucket elevator": "bucket conveyor",
    "vertical conveyor": "vertical conveyor system other",
    "vibrating screen": "sieve and shaker",
    "sieve": "sieve and shaker",
    "slewing drive": "slewing gear",
    "roller table": "roller table and turntable drive",
    "turntable": "roller table and turntable drive",
    "cooling drum": "cooling and drying drum",
    "drying drum": "cooling and drying drum",
    "kiln": "rotary kiln",
    "paper machine": "all application",
    "paper industry": "all application",
    "centrifugal pump": "centrifuge pump",
    "single cylinder piston pump": "piston pump 1 cylinder",
    "multi cylinder piston pump": "piston pump multi cylinder",
    "mixer irregular material": "firm median irregular material",
    "mixer regular material": "firm median regular material",
    # The catalog's "compactor" translates the German "Verdichter".
    "piston compressor": "piston compactor",
    "reciprocating compressor": "piston compactor",
    "radial compressor": "radial compactor",
    "centrifugal compressor": "radial compactor",
    "screw compressor": "screw compactor",
    "other": "industrial gear unit",
}
