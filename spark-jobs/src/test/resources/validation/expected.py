"""Writes loans.csv, and scikit-learn's measures of model.json on it as expected.json."""

import json

import numpy as np
import pandas as pd
from sklearn import metrics

random = np.random.default_rng(1)
loans = pd.DataFrame(
    {
        "a": np.round(random.normal(size=1500), 1),
        "grade": random.choice(["A", "B", "C"], 1500, p=[0.5, 0.3, 0.2]),
        "w": np.round(random.uniform(0, 3, 1500), 2),
    }
)
eta = -1.5 + loans.a + loans.grade.map({"A": 0, "B": 0.25, "C": 0.72})
chance = 1 / (1 + np.exp(-eta))
loans["y"] = (random.uniform(size=1500) < chance**1.2).astype(int)
loans.to_csv("loans.csv", index=False)


def measures(rows, weighted):
    y, p, w = loans.y[rows], chance[rows], loans.w[rows] if weighted else None
    false, true, _ = metrics.roc_curve(y, p, sample_weight=w)
    return {
        "auc": metrics.roc_auc_score(y, p, sample_weight=w),
        "ks": np.abs(true - false).max(),
        "log_loss": metrics.log_loss(y, p, sample_weight=w),
        "brier": metrics.brier_score_loss(y, p, sample_weight=w),
    }


with open("expected.json", "w") as out:
    expected = {
        name: [measures(loans.grade.isin(list(g)), weighted) for g in ["ABC", *"ABC"]]
        for name, weighted in [("plain", False), ("weighted", True)]
    }
    json.dump(expected, out, indent=1)
