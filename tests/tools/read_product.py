"""Reads a TIN product from docs/tin-format.md alone, and checks it with other people's libraries.

Usage: read_product.py PRODUCT.nc POINTS.xyz
"""

import sys
from dataclasses import dataclass

import h5py
import numpy as np
import xarray
from scipy.spatial import Delaunay

Point = tuple[int, int, int]


@dataclass
class Mesh:
    vertices: list[Point]
    triangles: list[list[int]]


def rows_of(tin: h5py.Group, table: str, block: int) -> slice:
    first, count = tin["blocks"][table][block]
    return slice(first, first + count)


def unzigzag(value: int) -> int:
    return (value >> 1) ^ -(value & 1)


def refine(tin: h5py.Group, block: int, mesh: Mesh) -> None:
    corner_of_edge: dict[tuple[int, int], int] = {}

    def index_edges(triangle: int) -> None:
        corners = mesh.triangles[triangle]
        for k in range(3):
            corner_of_edge[corners[k], corners[(k + 1) % 3]] = 3 * triangle + k

    for triangle in range(len(mesh.triangles)):
        index_edges(triangle)

    rows = rows_of(tin, "increments", block)
    names = ("corner", "fan", "sides", "dx", "dy", "dz")
    columns = [tin["increments"][name][rows].tolist() for name in names]
    for corner, fan, sides, dx, dy, dz in zip(*columns, strict=True):
        old, new = mesh.triangles[corner // 3][corner % 3], len(mesh.vertices)
        x, y, z = mesh.vertices[old]
        mesh.vertices.append((x + unzigzag(dx), y + unzigzag(dy), z + unzigzag(dz)))
        before = after = mesh.triangles[corner // 3][(corner + 1) % 3]
        for _ in range(fan):
            moved = corner_of_edge[old, after]
            after = mesh.triangles[moved // 3][(moved + 2) % 3]
            mesh.triangles[moved // 3][moved % 3] = new
            index_edges(moved // 3)
        for bit, added in ((1, [new, old, before]), (2, [new, after, old])):
            if sides & bit:
                mesh.triangles.append(added)
                index_edges(len(mesh.triangles) - 1)


def child_base(finest: Mesh, owners: list[int], child: int) -> Mesh:
    own = [t for t, owner in zip(finest.triangles, owners, strict=True) if owner == child]
    vertices = sorted({finest.vertices[v] for t in own for v in t})
    number = {vertex: i for i, vertex in enumerate(vertices)}
    renumbered = [[number[finest.vertices[v]] for v in t] for t in own]
    rotated = [min([a, b, c], [b, c, a], [c, a, b]) for a, b, c in renumbered]
    return Mesh(vertices, sorted(rotated))


def finest_triangles(tin: h5py.Group, block: int, mesh: Mesh) -> set[frozenset[Point]]:
    refine(tin, block, mesh)
    first_child, child_count = tin["blocks/children"][block]
    if child_count == 0:
        return {frozenset(mesh.vertices[v] for v in t) for t in mesh.triangles}
    owners = tin["owners"][rows_of(tin, "owners", block)].tolist()
    triangles: set[frozenset[Point]] = set()
    for child in range(child_count):
        triangles |= finest_triangles(tin, first_child + child, child_base(mesh, owners, child))
    return triangles


def main(product: str, points: str) -> None:
    source = np.loadtxt(points)
    with h5py.File(product) as file:
        tin = file["tin"]
        vertices = [(x, y, z) for x, y, z in tin["base/vertices"][:].tolist()]
        base = Mesh(vertices, tin["base/triangles"][:].tolist())
        found = finest_triangles(tin, 0, base)
        exact = (source - tin.attrs["offset"]) * tin.attrs["divisor"] / tin.attrs["scale"]
    steps = np.rint(exact).astype(int)
    simplices = Delaunay(steps[:, :2] - steps[:, :2].min(axis=0)).simplices
    expected = {frozenset(tuple(steps[v]) for v in simplex) for simplex in simplices}
    print("same triangles as Qhull:", found == expected)

    with xarray.open_dataset(product, engine="netcdf4") as overview:
        nodes = np.column_stack([overview[f"mesh_node_{axis}"].values for axis in "xyz"])
        print("overview nodes are soundings:", set(map(tuple, nodes)) <= set(map(tuple, source)))
        print("dimensions:", *overview["mesh_face_nodes"].dims)
        print("CRS:", overview["crs"].attrs["crs_wkt"].split('"')[1])


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2])
