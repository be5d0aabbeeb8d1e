"""Amplify, with polynomial arrays throughout."""

import amplify
import numpy as np

import inputs


def bits(*shape):
    return amplify.VariableGenerator().array("Binary", shape)


def with_permutation(cost, x, weight):
    rules = amplify.one_hot(x, axis=0) + amplify.one_hot(x, axis=1)
    return amplify.Model(cost, weight * rules).to_unconstrained_poly()


def tour_length(d, at):
    return amplify.einsum("ij,it,jt->", d, at, at.roll(-1, axis=1))


def tsp(job):
    d = inputs.distances(job)
    x = bits(len(d), len(d))
    return with_permutation(tour_length(d, x), x, job["weight"])


def tsp_wall(job):
    d = inputs.distances(job)
    n = len(d)
    x = bits(n, n - 1)
    at = amplify.PolyArray(np.zeros((n, n)))
    at[:, :-1], at[:, -1] = x, 1
    at[:, 1:] -= x
    cores = job["weight"] * (x[:, :-1] * (1 - x[:, 1:])).sum()
    return tour_length(d, at) + job["weight"] * ((at.sum(axis=0) - 1) ** 2).sum() + cores


def partition(job):
    u = inputs.data(job)["numbers"].astype(float)
    return (u * (2 * bits(len(u)) - 1)).sum() ** 2


def inequality(job):
    cost, a, b = inputs.knapsack(job)
    x = bits(len(a))
    d = (a * x).sum() + b
    return (cost * x).sum() + job["weight"] / 2 * d * (d - 1)


def qap(job):
    tables = inputs.data(job)
    x = bits(*tables["flow"].shape)
    cost = amplify.einsum("ij,kl,ik,jl->", tables["flow"].astype(float), tables["distance"].astype(float), x, x)
    return with_permutation(cost, x, job["weight"])


def sat(job):
    n, clauses = inputs.clauses(job)
    x = bits(n)
    a, b, c = (x.take((abs(column) - 1).tolist()) * -np.sign(column) + 1.0 * (column > 0) for column in clauses.T)
    return (a * b * c).sum()


def sat_quadratic(job):
    degrees = amplify.AcceptableDegrees(objective={"Binary": "Quadratic"})
    return amplify.Model(sat(job)).to_intermediate_model(degrees, quadratization_method="IshikawaKZFD")


def labs(job):
    s = amplify.VariableGenerator().array("Ising", job["n"])
    return amplify.sum((s[:-k] * s[k:]).sum() ** 2 for k in range(1, job["n"]))


def max_cut(job):
    n, a, b, w = inputs.edges(job)
    x = bits(n)
    u, v = x.take(a.tolist()), x.take(b.tolist())
    return (w * (2 * u * v - u - v)).sum()


def with_rules(cost, rules, job):
    return amplify.Model(cost, job["weight"] * rules).to_unconstrained_poly()


def portfolio(job):
    mu, cov = inputs.data(job)["mu"], np.loadtxt(job["table"], delimiter=",")
    x = bits(len(mu))
    return with_rules(amplify.einsum("ij,i,j->", cov, x, x) - (mu * x).sum(), amplify.equal_to(x, 100), job)


def tsp_in_bits(job):
    d = inputs.data(job)["d"].astype(float)
    x = bits(*d.shape)
    return with_permutation(tour_length(d, x), x, job["weight"])


def colouring(job):
    graph = inputs.data(job)
    x = bits(int(graph["n"]), 10)
    a, b = (x.take(end.tolist(), axis=0) for end in graph["edges"].T)
    return with_rules(job["weight"] * (a * b).sum(), amplify.one_hot(x, axis=1), job)


colouring_in_bits = colouring


def independent_set(job):
    graph = inputs.data(job)
    x = bits(int(graph["n"]))
    a, b = (x.take(end.tolist()) for end in graph["edges"].T)
    return job["weight"] * (a * b).sum() - x.sum()


def assignment(job):
    tables = inputs.data(job)
    x = bits(*tables["cost"].shape)
    rules = amplify.one_hot(x, axis=0) + amplify.less_equal(tables["use"] * x, int(tables["cap"]), axis=1)
    return with_rules((tables["cost"] * x).sum(), rules, job)


def lp_file(job):
    return amplify.load_lp(job["file"])[0].to_unconstrained_poly()


def packing(price, a, b, weight):
    """The most worth, with a penalty on each pair."""
    x = bits(len(price))
    return weight * (x.take(a.tolist()) * x.take(b.tolist())).sum() - (price * x).sum()


def set_packing(job):
    return packing(*inputs.rival_bids(job), job["weight"])


def matching(job):
    return packing(*inputs.touching_edges(job), job["weight"])


def unit_disk(job):
    return packing(*inputs.near_points(job), job["weight"])


def denoising(job):
    image = inputs.data(job)["image"].astype(float)
    x = bits(*image.shape)

    def differs(a, b):
        return (a + b - 2 * a * b).sum()

    return 3 * differs(x, image) + 2 * differs(x[:, :-1], x[:, 1:]) + 2 * differs(x[:-1], x[1:])


def roster(job):
    wage, days, need = inputs.roster(job)
    x = bits(len(wage), days, 3)
    early, late, night = (x[:, :, shift] for shift in range(3))
    clashes = (early * late + early * night + late * night).sum() + (night[:, :-1] * early[:, 1:]).sum()
    return with_rules((wage[:, None, None] * x).sum() + job["weight"] * clashes, amplify.equal_to(x, need, axis=0), job)


def clustering(job):
    gaps = inputs.squared_gaps(job)
    x = bits(len(gaps), 3)
    return with_rules(amplify.einsum("ij,ik,jk->", gaps, x, x), amplify.one_hot(x, axis=1), job)


def write(built, path):
    """As an LP file, which stops at order 2."""
    model = amplify.Model(built) if isinstance(built, amplify.Poly) else built[0]
    if model.objective.is_quadratic():
        amplify.save_lp(model, path)
    else:
        inputs.write_terms(terms(built), path)


def terms(built):
    if isinstance(built, amplify.Poly):
        return built.as_dict().items()
    model, mapping = built
    own = {new.as_variable().id: old.id for old, new in mapping.items()}
    return (([own.get(k, f"ancilla {k}") for k in key], c) for key, c in model.objective.as_dict().items())
