"""Prints, as JSON, what h5py and an XML parser find in each <stem>.h5 and <stem>.xmf."""
import json
import os
import sys
from xml.etree import ElementTree

import h5py


def numbers(text):
    return [float(word) for word in text.split()]


def side_file(stem):
    for frame in ElementTree.parse(stem + ".xmf").findall("Domain/Grid[@CollectionType='Temporal']/Grid"):
        for grid in frame.findall("Grid"):
            item = grid.find("Attribute/DataItem")
            path, address = item.text.split(":")
            origin, delta = (numbers(part.text) for part in grid.find("Geometry"))
            with h5py.File(os.path.join(os.path.dirname(stem), path), "r") as file:
                yield {
                    "frame": frame.get("Name"),
                    "time": float(frame.find("Time").get("Value")),
                    "shapes": [numbers(part.get("Dimensions")) for part in (grid.find("Topology"), item)],
                    "origin": origin,
                    "delta": delta,
                    "values": file[address][()].ravel().tolist(),
                }


def contents(stem):
    with h5py.File(stem + ".h5", "r") as file:
        return {
            "parameters": file["Parameters and Global Attributes/All Parameters"][()].tobytes().decode(),
            "datasets": {
                name: {"shape": data.shape, "values": data[()].ravel().tolist()}
                | {key: value.tolist() for key, value in data.attrs.items()}
                for name, data in file.items()
                if "::" in name
            },
            "side": list(side_file(stem)),
        }


json.dump([contents(stem) for stem in sys.argv[1:]], sys.stdout)
