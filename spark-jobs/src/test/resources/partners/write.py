"""Writes statsmodels', sklearn2pmml's and Nyoka's files, and their own probabilities."""

import pandas as pd
import statsmodels.formula.api as smf
from nyoka import skl_to_pmml
from sklearn.compose import ColumnTransformer
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import KBinsDiscretizer, OneHotEncoder, StandardScaler
from sklearn2pmml import sklearn2pmml
from sklearn2pmml.pipeline import PMMLPipeline

loans = pd.read_csv("../validation/loans.csv")
expected = pd.DataFrame()

fit = smf.logit("y ~ a + w + C(grade)", loans).fit(disp=False)
fit.params.to_csv("statsmodels-params.csv")
fit.summary2().tables[1].to_csv("statsmodels-table.csv")
with open("statsmodels-summary.csv", "w") as out:
    out.write(fit.summary().as_csv())
expected["logit"] = fit.predict(loans)

columns = [
    ("scaled", StandardScaler(), ["w"]),
    ("binned", KBinsDiscretizer(n_bins=6, encode="onehot-dense"), ["a"]),
    ("levels", OneHotEncoder(), ["grade"]),
]
steps = [("columns", ColumnTransformer(columns)), ("model", LogisticRegression())]
x = loans[["a", "w", "grade"]]
pipeline = PMMLPipeline(steps).fit(x, loans.y.map({0: "good", 1: "bad"}))
sklearn2pmml(pipeline, "sklearn2pmml.pmml")
expected["sklearn2pmml"] = pipeline.predict_proba(x)[:, 0]

steps = [("scaled", StandardScaler()), ("model", LogisticRegression())]
pipeline = Pipeline(steps).fit(loans[["a", "w"]], loans.y)
skl_to_pmml(pipeline, ["a", "w"], "y", "nyoka.pmml")
expected["nyoka"] = pipeline.predict_proba(loans[["a", "w"]])[:, 1]
expected.head(200).to_csv("expected.csv", index=False)
