"""A file in Testo's format, for the app's tests."""

import json

_UNITS = {"T_Flue": "°C", "T_Air": "°C", "O2": "%", "CO_Dil": "ppm", "P_Draft": "hPa"}


def write_analyser_file(path, **channels):
    path.parent.mkdir(parents=True, exist_ok=True)
    document = {
        "schemaVersion": "1.2.0",
        "timeStamp": "2026-03-04T10:15:00",
        "device": [{"name": "testo 300", "serial": "4711"}],
        "channels": [
            {
                "type": {"name": name, "xmlid": name},
                "unit": {"name": _UNITS[name]},
                "values": [{"value": value}],
            }
            for name, value in channels.items()
        ],
    }
    path.write_text(json.dumps(document))
    return path
