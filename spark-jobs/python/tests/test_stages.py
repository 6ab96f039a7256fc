import inspect
import json
import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.feature import VectorAssembler
from pyspark.ml.tuning import CrossValidator, CrossValidatorModel, ParamGridBuilder

import tlmapu
from tlmapu import DomainEstimator, PuEvaluator, TlmaPuModel, TransferEstimator

FEATURES = {"curveCols": ["int_rate"], "categoricalCols": ["term"]}
PU = {
    "labelCol": "default",
    "labels": "pu",
    "prior": 0.058,
    "sampling": "single-sample",
}


def chances(model, rows):
    return [row.probability[1] for row in model.transform(rows).limit(50).collect()]


@pytest.fixture
def transfer(region):
    source = DomainEstimator(labelCol="default", labels="binary", **FEATURES)
    return (
        TransferEstimator(**FEATURES, **PU)
        .addSource("<b>fitted", source.fit(region("mid-atlantic")))
        .addSource("rows", source, region("california"))
    )


@pytest.mark.parametrize(
    "kind", [DomainEstimator, TransferEstimator, PuEvaluator, TlmaPuModel]
)
def test_params_are_those_of_java(jvm, kind):
    stage = kind()
    twin = getattr(jvm.io.github.tlmapu.ml, kind.__name__)("uid")
    java = {param.name(): param.doc() for param in twin.params()}
    assert {param.name: param.doc for param in stage.params} == java
    settable = set(java) - {"sourceNames", "sourceModels", "remoteCall"}
    assert all(hasattr(stage, "set" + name[0].upper() + name[1:]) for name in settable)
    if kind is not TlmaPuModel:
        assert set(inspect.signature(kind).parameters) == settable


def test_every_type_of_param_reaches_java(jvm):
    given = {"seed": 2**40, "timing": [0, 1.0], "horizon": 1, "chooseL1": True}
    twin = DomainEstimator(**given, curveCols=["a"], l2=1).setLabels("pu")._to_java()
    assert (twin.getSeed(), list(twin.getTiming()), twin.getL2()) == (2**40, [0, 1], 1)
    assert (twin.getChooseL1(), list(twin.getCurveCols())) == (True, ["a"])


def test_ranks_with_no_outcome_prior_or_partner(region):
    loans = region("portfolio").withColumnRenamed("int_rate", "rate")
    stage = TransferEstimator(
        curveCols=["rate"],
        labels="pu",
        sampling="single-sample",
        publicPartners=True,
        unknownPrior=True,
    )
    ranked = stage.fit(loans).transform(loans).orderBy("percentile").collect()
    assert float(ranked[0].rate) < 8 and float(ranked[-1].rate) > 20


def test_tunes_in_a_pipeline_and_saves(region, transfer, tmp_path):
    target = region("south-atlantic")
    tuned = CrossValidator(
        estimator=Pipeline(stages=[transfer]),
        estimatorParamMaps=ParamGridBuilder().addGrid(transfer.l1, [0, 0.5]).build(),
        evaluator=PuEvaluator(**PU),
        numFolds=2,
        seed=1,
    ).fit(target)
    assert min(tuned.avgMetrics) > 0.55
    assert len(set(tuned.avgMetrics)) == 2
    tuned.save(str(tmp_path / "tuned"))
    loaded = CrossValidatorModel.load(str(tmp_path / "tuned"))
    assert chances(loaded, target) == chances(tuned, target)


def test_pipelines_pass_between_python_and_java(jvm, region, transfer, tmp_path):
    target = region("south-atlantic")
    java = jvm.org.apache.spark.ml
    pipeline = Pipeline(stages=[transfer.setThreshold(0.1)])
    expected = chances(pipeline.fit(target), target)
    pipeline.save(str(tmp_path / "python"))
    fitted = java.Pipeline.load(str(tmp_path / "python")).fit(target._jdf)
    fitted.save(str(tmp_path / "java"))
    loaded = PipelineModel.load(str(tmp_path / "java"))
    assert chances(loaded, target) == pytest.approx(expected, abs=1e-12)
    assert loaded.stages[0].getThreshold() == 0.1
    again = Pipeline.load(str(tmp_path / "python")).fit(target)
    assert list(again.stages[0].weights) == list(loaded.stages[0].weights)
    loaded.stages[0].save(str(tmp_path / "stage"))
    assert TlmaPuModel.load(str(tmp_path / "stage")).weights == loaded.stages[0].weights


def test_the_first_release_opens(spark, project):
    saved = project / "spark-jobs/src/test/resources/formats/v1/fitted"
    assert PipelineModel.load(str(saved)).stages[1].getThreshold() == 0.4


def test_a_model_shows_itself(region, transfer, tmp_path):
    model = transfer.fit(region("south-atlantic"))
    assert sum(model.weights.values()) == pytest.approx(1)
    assert re.search(
        "&amp;lt;b&amp;gt;fitted.*polyline", model._repr_html_(), re.DOTALL
    )
    assert model.terms().where("feature = 'term' and part = 'level'").count() == 2
    model.writeModelFile(tmp_path / "model.json")
    read = TlmaPuModel.readModelFile(tmp_path / "model.json")
    assert read.terms().collect() == model.terms().collect()
    assert read.getProbabilityCol() == "probability"


def test_adapts_a_score_and_a_private_source_and_explains(spark, project, tmp_path):
    formats = project / "spark-jobs/src/test/resources/formats/v3"
    rows = spark.range(600).selectExpr(
        "id",
        "randn(1) a",
        "randn(2) b",
        "'A' grade",
        "600 - 20 * randn(1) points",
        "int(randn(1) + randn(3) > 1) y",
    )
    private = DomainEstimator(
        curveCols=["a"],
        labelCol="y",
        labels="binary",
        epsilon=50,
        dictionary=str(formats / "dictionary.json"),
    ).fit(rows)
    assert "epsilon 50" in private.describe()
    model = (
        TransferEstimator(
            method="adapted",
            curveCols=["a"],
            featureOptions="a.reason = Arrears",
            labels="pu",
            sampling="single-sample",
            prior=0.2,
        )
        .addSource("private", private)
        .addScore("bureau", "points", (600, 4, 20))
        .fit(rows.drop("y"))
    )
    assert set(model.weights) == {"target", "private", "bureau"}
    (tmp_path / "grades.csv").write_text("safe,0.2\nrisky,1\n")
    told = model.withGrades(
        model.withReasons(rows.drop("grade"), 2), tmp_path / "grades.csv"
    )
    worst = told.orderBy("a").tail(1)[0]
    assert worst.grade == "risky"
    assert "Arrears" in (worst.reason_1_text, worst.reason_2_text)
    seasoned = TlmaPuModel.readModelFile(formats.parent / "v2/model.json")
    open_loans = rows.selectExpr("*", "5000 balance", "id % 40 age")
    ahead = seasoned.withNext(open_loans, "age", 12)
    assert 0 < ahead.where("probability_next_12 is null").count() < 600


def run_example(project, page, folder, number=1, **given):
    example = (project / page).read_text().split("```python\n")[number].split("```")[0]
    script = folder / "example.py"
    script.write_text(example.replace('"data-samples/', f'"{project}/data-samples/'))
    return runpy.run_path(str(script), given)


def test_the_example_in_the_docs_runs(jvm, project, tmp_path):
    names = run_example(project, "docs/library.md", tmp_path, 3)
    assert sum(names["model"].weights.values()) == pytest.approx(1)


def test_the_example_in_the_readme_runs(spark, project, tmp_path):
    def table(name):
        return spark.read.csv(f"{project}/data-samples/lending/{name}.csv", header=True)

    names = run_example(
        project,
        "README.md",
        tmp_path,
        their_loans=table("california"),
        our_loans=table("south-atlantic"),
        applications=table("portfolio"),
    )
    assert len(names["scores"].select("probability").collect()) == 1230


def test_set_params_sets_several_and_refuses_an_unknown_one(spark):
    for stage in (DomainEstimator(), PuEvaluator()):
        assert stage.setParams(labels="pu", prior=0.1) is stage
        assert (stage.getLabels(), stage.getPrior()) == ("pu", 0.1)
        with pytest.raises(TypeError, match="'prio'"):
            stage.setParams(prio=0.2)


def test_params_add_columns_and_a_saved_model_keeps_its_summary(
    region, transfer, tmp_path
):
    loans = region("portfolio")
    transfer.setParams(
        scoreCol="pd", reasons=2, contributions=True, handleInvalid="keep"
    )
    transfer.fit(region("south-atlantic")).save(str(tmp_path / "model"))
    model = TlmaPuModel.load(str(tmp_path / "model"))
    assert model.summary["positives"] == 26
    assert "What was modelled" in model.report()
    scored = pd.DataFrame(row.asDict() for row in model.transform(loans).collect())
    light = model.toScorer()
    ours = pd.concat([light.reasons(scored, 2), light.contributions(scored)], axis=1)
    pd.testing.assert_frame_equal(
        ours, scored[list(ours)], check_dtype=False, atol=1e-12
    )
    assert light.predict_proba(scored)[:, 1] == pytest.approx(scored.pd, abs=1e-12)
    pd.testing.assert_frame_equal(
        light.terms(),
        pd.DataFrame(row.asDict() for row in model.terms().collect()),
        check_dtype=False,
    )
    bad = loans.selectExpr("'abc' int_rate", "term").limit(1)
    assert model.transform(bad).first().pd is None
    assert model.withBreakEven(
        loans, "lgd = 1, cost-of-funds = 0"
    ).first().break_even_rate == pytest.approx(scored.pd[0] / (1 - scored.pd[0]))


def test_a_pandas_udf_scores_as_the_stage_does(spark):
    if spark.version < "4":
        pytest.skip("That release's Arrow needs an older pandas")
    spark.conf.set("spark.sql.session.timeZone", "America/New_York")
    loans = spark.range(600).selectExpr(
        "id",
        "timestamp_seconds(1600000000 + 86400 * (id % 40) - 11 * 3600) `signed.on`",
        "if(id % 7 = 0, null, 9007199254740992 + id % 2) branch",
        "float(id % 3 / 10) band",
        "array(randn(1), randn(2)) extra",
        "int(randn(1) + id % 2 + id % 3 - id % 40 / 10 > 0) y",
    )
    model = DomainEstimator(
        derive="""age = "months_between(DATE '2021-01-01', `signed.on`)" """,
        numericCols=["age"],
        categoricalCols=["branch", "band"],
        featuresCol="extra",
        labelCol="y",
        labels="binary",
        scoreCol="pd",
    ).fit(loans)
    scored = model.transform(loans)
    rows = scored.select("pd", model.toScorer().spark_column(scored)).collect()
    spark.conf.unset("spark.sql.session.timeZone")
    assert [row[1] for row in rows] == pytest.approx(
        [row.pd for row in rows], abs=1e-12
    )


def test_gives_the_numbers_of_the_command(region, project, tmp_path):
    python = os.environ.get("TLMA_PU_FULL_PYTHON", sys.executable)
    folder = project / "data-samples/lending"
    (tmp_path / "job.conf").write_text(f"""
        target = target, method = adapted, id = loan_id, label.column = default
        features {{ curve = [int_rate], categorical = [term] }}
        domains.target {{ data = "{folder}/south-atlantic.csv", labels = pu, prior = 0.058, sampling = single-sample }}
        domains.other {{ data = "{folder}/california.csv", labels = binary }}
        domains.old {{ column = revol_util, points {{ base = 50, odds = 16, double = 200 }} }}""")
    command = [Path(python).with_name("tlma-pu"), "run", tmp_path / "job.conf"]
    classic = {
        k: v
        for k, v in os.environ.items()
        if "CONNECT" not in k and k != "SPARK_REMOTE"
    }
    subprocess.run([*command, "--out", tmp_path / "out"], check=True, env=classic)
    source = DomainEstimator(
        labelCol="default", labels="binary", idCol="loan_id", **FEATURES
    )
    model = (
        TransferEstimator(method="adapted", idCol="loan_id", **FEATURES, **PU)
        .addSource("other", source, region("california"))
        .addScore("old", "revol_util", (50, 16, 200))
        .fit(region("south-atlantic"))
    )
    expected = json.loads((tmp_path / "out/summary.json").read_text())
    assert model.weights == pytest.approx(expected["weights"], abs=1e-7)
    assert model.summary["gini"] == pytest.approx(expected["gini"], abs=1e-9)
    loans = pd.read_csv(folder / "portfolio.csv", nrows=50)
    assert chances(model, region("portfolio")) == pytest.approx(
        list(tlmapu.load(tmp_path / "out").scores(loans)), abs=1e-8
    )


def test_estimators_and_evaluators_save_and_load(region, transfer, tmp_path):
    target = region("south-atlantic")
    Pipeline(stages=[transfer]).save(str(tmp_path / "unfitted"))
    PuEvaluator(metricName="log-loss", **PU).save(str(tmp_path / "evaluator"))
    judge = PuEvaluator.load(str(tmp_path / "evaluator"))
    again = Pipeline.load(str(tmp_path / "unfitted")).fit(target).transform(target)
    assert not judge.isLargerBetter()
    assert judge.evaluate(again) == pytest.approx(
        judge.evaluate(transfer.fit(target).transform(target)), abs=1e-12
    )
    assert (
        VectorAssembler(inputCols=["int_rate"], outputCol="x").transform(target).count()
        == 800
    )


@pytest.mark.parametrize("version", ["v1", "v2", "v3"])
def test_the_scorer_opens_every_format(spark, project, version):
    file = project / "spark-jobs/src/test/resources/formats" / version / "model.json"
    loans = spark.range(200).selectExpr(
        "if(id = 0, -999, randn(1)) a",
        "randn(2) b",
        "chr(65 + id % 4) grade",
        "id * 50 balance",
        "array(randn(3), randn(4)) features",
    )
    scored = TlmaPuModel.readModelFile(file).setScoreCol("pd").transform(loans)
    frame = pd.DataFrame(row.asDict() for row in scored.collect())
    assert list(tlmapu.load(file).scores(frame)) == pytest.approx(
        list(frame.pd), abs=1e-12
    )


CELLS = """|NA| n/a |.|.a|-999|-999.0|-999,0|$-999|000|0|007|1|1.0|1,5|1.5|1.000|1,000|1e3|1e+05|45%|45 %|(5)|5-|.5|+2|true|FALSE
|inf|abc|A1|E1|1E1|Mar|mar 19|Straße|STRASSE|３６|36|20190630|032019|31122019|99991231|19000101|43646|2019-06-30|2019-06-30T23:00:00
|2019-02-30|9999-12-31|1900-01-01|0000-00-00|2300-01-01|30/06/2019|01/02/2019|31/12/9999|01/01/1900|30-Jun-19|ID12345|none""".replace(
    "\n", ""
).split("|")


@pytest.mark.parametrize("decimal", [None, "comma"])
@pytest.mark.parametrize("dates", ["", "dd/MM/yyyy", "ddMMyyyy", "dd-MMM-yy"])
def test_the_scorer_reads_a_cell_as_java_does_or_refuses_it(
    spark, tmp_path, decimal, dates
):
    def step(name, count):
        return {"apply": name, "to": count}

    x = {"column": "x"}
    uses = [
        [x],
        [x, step("share", 1)],
        [x, step("is-null", 1)],
        [x, {"date": "2018-01-31"}, step("fractional-months-between", 2)],
        [x, {"column": "y"}, step("in", 2)],
        [x, {"column": "y"}, step("less", 2)],
        [
            x,
            {"text": "36"},
            {"text": "straße"},
            {"text": "1.5"},
            {"blank": True},
            step("in", 5),
        ],
    ]
    cells = [(one, other) for one in CELLS for other in ("1.5", "2019-06-30", "abc")]
    loans = spark.createDataFrame(cells, "x string, y string")
    term = {"feature": "f", "type": "numeric", "coefficient": 1e-3, "missing": -7}
    for k, steps in enumerate(uses):
        reading = {
            "missing": ["-999", "000", "none"],
            "missing_by_column": {},
            "derive": {"date_format": dates, "columns": {"f": steps}},
        }
        reading |= {"decimal": decimal} if decimal else {}
        file = tmp_path / f"{k}.json"
        file.write_text(
            json.dumps(
                {
                    "format": "tlma-pu",
                    "version": 4,
                    "intercept": 0,
                    "terms": [term],
                    "reading": reading,
                }
            )
        )
        light, read = tlmapu.load(file), 0
        for row in (
            TlmaPuModel.readModelFile(file)
            .setHandleInvalid("keep")
            .transform(loans)
            .collect()
        ):
            try:
                eta = light.decision_function(
                    pd.DataFrame({"x": [row.x], "y": [row.y]})
                )
            except ValueError:
                continue
            read += 1
            assert row.rawPrediction, (steps, row)
            assert eta[0] == pytest.approx(row.rawPrediction[1], rel=1e-12), (
                steps,
                row,
            )
        assert read >= 15
