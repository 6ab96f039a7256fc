"""The private peer of docs/accuracy.md, given all ten states' rows and true outcomes.

Usage: python peers.py lending-club|sba FILE EPSILON...
Needs pandas, scikit-learn and interpret-core.
"""

import sys

import numpy as np
import pandas as pd
from interpret.privacy import DPExplainableBoostingClassifier
from sklearn.metrics import log_loss, roc_auc_score
from sklearn.model_selection import train_test_split

TABLES = {
    "lending-club": (
        "addr_state",
        "CA NY FL TX NJ IL PA GA VA MA",
        "loan_amnt term int_rate dti delinq_2yrs inq_last_6mths open_acc pub_rec revol_util total_acc annual_inc",
        "purpose home_ownership",
    ),
    "sba": (
        "state",
        "CA TX NY FL IL PA OH GA NJ MA",
        "term approval_fy no_emp create_job retained_job disbursement_gross sba_appv",
        "urban_rural new_exist rev_line_cr low_doc",
    ),
}


def private_peers(epsilons):
    return {
        f"DP-EBM, epsilon {epsilon}": DPExplainableBoostingClassifier(
            epsilon=float(epsilon), delta=1e-6, n_jobs=1
        )
        for epsilon in epsilons
    }


def main(name, path, *epsilons):
    column, *lists = TABLES[name]
    states, numbers, levels = (words.split() for words in lists)
    loans = pd.read_csv(path)
    loans = loans[loans[column].isin(states)]
    x = loans[numbers].join(loans[levels].fillna("").astype(str).astype("category"))
    x = x.fillna(x[numbers].median())  # The private EBM takes no gaps.
    y = loans["default"]
    results = []
    for seed, state in enumerate(states):
        own = loans.index[loans[column] == state]
        _, test = train_test_split(
            own, train_size=500, stratify=y[own], random_state=seed
        )
        train = loans.index.difference(test)
        for peer, model in private_peers(epsilons).items():
            scores = model.fit(x.loc[train], y[train]).predict_proba(x.loc[test])[:, 1]
            results.append(
                (peer, roc_auc_score(y[test], scores), log_loss(y[test], scores))
            )
    table = pd.DataFrame(results, columns=["peer", "auc", "log_loss"])
    print(np.round(table.groupby("peer").mean(), 4))


if __name__ == "__main__":
    main(*sys.argv[1:])
