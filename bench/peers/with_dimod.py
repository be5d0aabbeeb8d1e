"""dimod at its fastest: indices worked out by hand in NumPy, with no symbols and no constraints."""

import json
from collections import defaultdict
from itertools import combinations

import dimod
import numpy as np

import inputs


def from_vectors(linear, rows, columns, biases, offset):
    quadratic = (rows.ravel(), columns.ravel(), biases.ravel())
    return dimod.BQM.from_numpy_vectors(linear, quadratic, offset, "BINARY")


def from_matrix(matrix, offset):
    bqm = dimod.BQM(matrix, "BINARY")
    bqm.offset = offset
    return bqm


def permutation(n, weight, rows, columns, biases):
    """The given couplings, and weight × (sum - 1)² for each row and each column of n × n bits."""
    x = np.arange(n * n).reshape(n, n)
    a, b = np.triu_indices(n, 1)
    rows = np.concatenate([rows.ravel(), x[:, a].ravel(), x[a].ravel()])
    columns = np.concatenate([columns.ravel(), x[:, b].ravel(), x[b].ravel()])
    biases = np.concatenate([biases.ravel(), np.full(2 * n * len(a), 2.0 * weight)])
    return from_vectors(np.full(n * n, -2.0 * weight), rows, columns, biases, 2 * n * weight)


def tour(d, weight):
    n = len(d)
    x = np.arange(n * n).reshape(n, n)
    i, j = np.nonzero(~np.eye(n, dtype=bool))
    return permutation(n, weight, x[i], np.roll(x, -1, axis=1)[j], np.repeat(d[i, j], n))


def tsp(job):
    return tour(inputs.distances(job), job["weight"])


def tsp_in_bits(job):
    return tour(inputs.data(job)["d"].astype(float), job["weight"])


def tsp_wall(job):
    """With [position i = t] = step[t] · x[i] + last[t], every pair of cities has the same two blocks."""
    d, weight = inputs.distances(job), job["weight"]
    n = len(d)
    cores = np.full(n, weight)
    step, last = np.eye(n, n - 1) - np.eye(n, n - 1, -1), np.eye(n)[-1]
    following, same = step.T @ np.roll(step, -1, axis=0), step.T @ step
    tour = following + following.T
    x = np.arange(n * (n - 1)).reshape(n, n - 1)
    i, j = np.triu_indices(n, 1)
    s, t = np.nonzero(np.abs(tour) + np.abs(same))
    biases = d[i, j, None] * tour[s, t] + 2 * weight * same[s, t]
    ends = step.T @ (np.roll(last, -1) + np.roll(last, 1))
    linear = np.outer(d.sum(1), ends) + weight * (same.diagonal() + 2 * step.T @ (n * last - 1))
    linear[:, :-1] += cores[:, None]
    rows = np.concatenate([x[i][:, s].ravel(), x[:, :-1].ravel()])
    columns = np.concatenate([x[j][:, t].ravel(), x[:, 1:].ravel()])
    biases = np.concatenate([biases.ravel(), np.repeat(-2 * weight - cores, n - 2)])
    return from_vectors(linear.ravel(), rows, columns, biases, weight * ((n * last - 1) ** 2).sum())


def partition(job):
    u = inputs.data(job)["numbers"].astype(float)
    matrix = 4 * np.outer(u, u)
    matrix[np.diag_indices(len(u))] -= 4 * u.sum() * u
    return from_matrix(matrix, u.sum() ** 2)


def inequality(job):
    cost, a, b = inputs.knapsack(job)
    half = job["weight"] / 2
    matrix = np.outer(half * a, a)
    matrix[np.diag_indices(len(a))] += cost + half * (2 * b - 1) * a
    return from_matrix(matrix, half * b * (b - 1))


def qap(job):
    tables, weight = inputs.data(job), job["weight"]
    n = len(tables["flow"])
    ones, eye = np.ones((n, n)), np.eye(n)
    matrix = np.kron(tables["flow"], tables["distance"]) + weight * (np.kron(ones, eye) + np.kron(eye, ones))
    matrix[np.diag_indices(n * n)] -= 4 * weight
    return from_matrix(matrix, 2 * n * weight)


def sat(job):
    polynomial = defaultdict(int)
    for clause in inputs.clauses(job)[1].tolist():
        always = [-literal - 1 for literal in clause if literal < 0]
        either = [literal - 1 for literal in clause if literal > 0]
        for size in range(len(either) + 1):
            for some in combinations(either, size):
                polynomial[frozenset((*always, *some))] += -1 if size % 2 else 1
    return dimod.BinaryPolynomial(polynomial, "BINARY")


def sat_quadratic(job):
    return dimod.make_quadratic(sat(job), 10, "BINARY")


def labs(job):
    n, polynomial = job["n"], defaultdict(int)
    for k in range(1, n):
        pairs = [frozenset((i, i + k)) for i in range(n - k)]
        polynomial[frozenset()] += len(pairs)
        for a, b in combinations(pairs, 2):
            polynomial[a ^ b] += 2
    return dimod.BinaryPolynomial(polynomial, "SPIN")


def max_cut(job):
    n, a, b, w = inputs.edges(job)
    return from_vectors(-np.bincount(a, w, n) - np.bincount(b, w, n), a, b, 2 * w, 0)


def with_counts(linear, rows, columns, biases, groups, count, weight):
    """The given terms, and weight × (sum - count)² for each row of `groups`."""
    a, b = np.triu_indices(groups.shape[1], 1)
    linear = np.array(linear, dtype=float)
    linear[groups.ravel()] += weight * (1 - 2 * count)
    rows, columns = np.concatenate([rows, groups[:, a].ravel()]), np.concatenate([columns, groups[:, b].ravel()])
    biases = np.concatenate([biases, np.full(len(groups) * len(a), 2.0 * weight)])
    return from_vectors(linear, rows, columns, biases, len(groups) * weight * count**2)


def portfolio(job):
    mu, cov, weight = inputs.data(job)["mu"], np.loadtxt(job["table"], delimiter=","), job["weight"]
    return from_matrix(cov + weight - np.diag(mu + 200 * weight), 10_000 * weight)


def colouring(job):
    graph, weight = inputs.data(job), job["weight"]
    x = np.arange(10 * graph["n"]).reshape(-1, 10)
    a, b = (x[end].ravel() for end in graph["edges"].T)
    return with_counts(np.zeros(x.size), a, b, np.full(len(a), weight), x, 1, weight)


colouring_in_bits = colouring


def independent_set(job):
    graph = inputs.data(job)
    a, b = graph["edges"].T
    return from_vectors(-np.ones(graph["n"]), a, b, np.full(len(a), job["weight"]), 0)


def assignment(job):
    tables, none = inputs.data(job), np.zeros(0, dtype=int)
    x = np.arange(tables["cost"].size).reshape(tables["cost"].shape)
    model = with_counts(tables["cost"].ravel(), none, none, none, x.T, 1, job["weight"])
    for agent, (row, use) in enumerate(zip(x.tolist(), tables["use"].tolist())):
        model.add_linear_inequality_constraint(list(zip(row, use)), job["weight"], f"load{agent}", ub=int(tables["cap"]))
    return model


def lp_file(job):
    return dimod.cqm_to_bqm(dimod.lp.load(job["file"]), job["weight"])[0]


def packing(price, a, b, weight):
    """The most worth, with a penalty on each pair."""
    return from_vectors(-price, a, b, np.full(len(a), weight), 0)


def set_packing(job):
    return packing(*inputs.rival_bids(job), job["weight"])


def matching(job):
    return packing(*inputs.touching_edges(job), job["weight"])


def unit_disk(job):
    return packing(*inputs.near_points(job), job["weight"])


def denoising(job):
    image = inputs.data(job)["image"]
    x = np.arange(image.size).reshape(image.shape)
    a, b = np.concatenate([x[:, :-1].ravel(), x[:-1].ravel()]), np.concatenate([x[:, 1:].ravel(), x[1:].ravel()])
    linear = 3.0 * (1 - 2 * image.ravel()) + 2 * (np.bincount(a, minlength=x.size) + np.bincount(b, minlength=x.size))
    return from_vectors(linear, a, b, np.full(len(a), -4.0), 3 * image.sum())


def roster(job):
    wage, days, need = inputs.roster(job)
    x = np.arange(len(wage) * days * 3).reshape(len(wage), days, 3)
    a = np.concatenate([x[:, :, [0, 0, 1]].ravel(), x[:, :-1, 2].ravel()])
    b = np.concatenate([x[:, :, [1, 2, 2]].ravel(), x[:, 1:, 0].ravel()])
    shifts = x.reshape(len(wage), -1).T
    return with_counts(np.repeat(wage, days * 3), a, b, np.full(len(a), job["weight"]), shifts, need, job["weight"])


def clustering(job):
    gaps = inputs.squared_gaps(job)
    x = np.arange(3 * len(gaps)).reshape(-1, 3)
    i, j = np.triu_indices(len(gaps), 1)
    return with_counts(np.zeros(x.size), x[i].ravel(), x[j].ravel(), np.repeat(gaps[i, j], 3), x, 1, job["weight"])


def write(model, path):
    """As dimod's JSON, which stops at order 2."""
    if isinstance(model, dimod.BinaryPolynomial):
        inputs.write_terms(model.items(), path)
    else:
        with open(path, "w") as file:
            file.write(json.dumps(model.to_serializable()))


def terms(model):
    if isinstance(model, dimod.BinaryPolynomial):
        return model.items()
    linear = [((index,), bias) for index, bias in model.linear.items()]
    return [((), model.offset), *linear, *(((a, b), bias) for a, b, bias in model.iter_quadratic())]
