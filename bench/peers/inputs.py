"""Reads the same files as hamc does, and writes terms for a peer that has no format for them."""

import json

import numpy as np


def data(job):
    with open(job["file"]) as file:
        return {name: np.array(value) for name, value in json.load(file).items()}


def distances(job):
    with open(job["file"]) as file:
        words = file.read().split("NODE_COORD_SECTION")[1].replace("EOF", "").split()
    points = np.array(words, dtype=float).reshape(-1, 3)[:, 1:]
    return np.floor(np.linalg.norm(points[:, None] - points[None], axis=2) + 0.5)


def clauses(job):
    """The number of variables, and a row of three DIMACS literals for each clause."""
    with open(job["file"]) as file:
        return int(file.readline().split()[2]), np.loadtxt(file, dtype=int)[:, :3]


def edges(job):
    """The number of vertices, both ends of each edge, and the weights."""
    with open(job["file"]) as file:
        n, table = int(file.readline().split()[0]), np.loadtxt(file, dtype=int)
    return n, table[:, 0] - 1, table[:, 1] - 1, table[:, 2].astype(float)


def knapsack(job):
    """The cost of each bit, slack included, and the form d = a · x + b whose penalty is d (d - 1) / 2."""
    items = data(job)
    slack = np.array(job["slack"])
    cost = np.concatenate([-items["value"], 0 * slack]).astype(float)
    return cost, np.concatenate([items["weight"], -2 * slack]).astype(float), job["shift"]


def rival_bids(job):
    """The prices, and the two sides of each pair of bids on one item."""
    with open(job["file"]) as file:
        auction = json.load(file)
    by_count = {}
    for bids in auction["bids_on"]:
        by_count.setdefault(len(bids), []).append(bids)
    pairs = [np.array(lists)[:, np.array(np.triu_indices(count, 1))] for count, lists in by_count.items()]
    a, b = (np.concatenate([each[:, side].ravel() for each in pairs]) for side in (0, 1))
    return np.array(auction["price"], dtype=float), a, b


def roster(job):
    with open(job["file"]) as file:
        plan = json.load(file)
    return np.array([plan["wage"][name] for name in plan["staff"]], dtype=float), plan["days"], plan["need"]


def squared_gaps(job):
    """Above the diagonal."""
    points = data(job)
    return np.triu(sum((points[axis][:, None] - points[axis]) ** 2 for axis in ("px", "py"))).astype(float)


def touching_edges(job):
    """The worth of each edge, and the two sides of each pair of edges that share an end."""
    graph = data(job)
    order = np.argsort(graph["edges"].ravel(), kind="stable")
    ends, edge = graph["edges"].ravel()[order], order // 2
    shared = [(np.flatnonzero(ends[:-gap] == ends[gap:]), gap) for gap in range(1, np.bincount(ends).max())]
    a, b = (np.concatenate([edge[at + side * gap] for at, gap in shared]) for side in (0, 1))
    return graph["worth"].astype(float), a, b


def near_points(job):
    """A worth of 1 for each point, and the two sides of each pair of points that lie within 0.2."""
    points = data(job)
    gaps = np.hypot(*(points[axis][:, None] - points[axis] for axis in ("px", "py")))
    return np.ones(len(gaps)), *np.nonzero(np.triu(gaps < 0.2, 1))


def write_terms(terms, path):
    with open(path, "w") as file:
        file.writelines(f"{' '.join(map(str, indices))} {coefficient}\n" for indices, coefficient in terms)
