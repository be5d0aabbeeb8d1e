variables: { take: { shape: [len(edges)], domain: binary } }
maximize: worth @ take
constraints:
  once: { for: v in range(n), require: "sum(take[k] for k, (a, b) in enumerate(edges) if a == v or b == v) <= 1" }
