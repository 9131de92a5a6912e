"""Writes the artifacts beside this script. Needs pandas, PyTables and h5py. All numbers are made up."""
import json
from pathlib import Path
from typing import Any

import h5py
import pandas as pd
import tables
from tables.nodes import filenode

CELLS = pd.DataFrame({
    "sex": ["Female", "Female", "Male", "Male"],
    "age_start": [0.0, 60.0, 0.0, 60.0],
    "age_end": [60.0, 125.0, 60.0, 125.0],
    "year_start": 2021,
    "year_end": 2022,
})


def put(path: Path, key: str, data: Any, **options: Any) -> None:
    options = {"format": "table", "index": False, "complevel": 9, **options}
    data.to_hdf(path, key.replace(".", "/"), **options)


def put_json(path: Path, key: str, value: Any) -> None:
    group, name = ("/" + key.replace(".", "/")).rsplit("/", 1)
    with tables.open_file(path, "a", filters=tables.Filters(9)) as file:
        if group not in file:
            parent, last = group.rsplit("/", 1)
            file.create_group(parent or "/", last, createparents=True)
        with filenode.new_node(file, where=group, name=name, filters=tables.Filters(9)) as node:
            node.write(json.dumps(value).encode())


def by_cell(cells: pd.DataFrame = CELLS, **columns: Any) -> pd.DataFrame:
    return cells.assign(**columns).set_index(list(cells.columns))


def write_standard(path: Path) -> None:
    people = pd.concat([CELLS, CELLS[:2].assign(sex="Both")], ignore_index=True).assign(location="Nowhere")
    people["sex"] = pd.Categorical(people["sex"], ["Male", "Female", "Both"])
    put(path, "population.structure", by_cell(people, value=[800.0, 200.0, 700.0, 100.0, 1500.0, 300.0]))
    life = pd.Series([80.0, 20.0], pd.MultiIndex.from_frame(CELLS[["age_start", "age_end"]][:2]))
    put(path, "population.theoretical_minimum_risk_life_expectancy", life)
    put(path, "cause.all_causes.cause_specific_mortality_rate", by_cell(draw_0=0.02, draw_1=0.04))
    put(path, "cause.larynx_cancer.prevalence", by_cell(draw_0=[0.0, 0.25, 0.0, 0.5], draw_1=[0.0, 0.5, 0.0, 0.75]))
    put(path, "cause.larynx_cancer.incidence_rate", by_cell(draw_0=0.0625, draw_1=0.125))
    draws = pd.concat([CELLS.assign(draw=1, value=0.03125), CELLS.assign(draw=0, value=0.015625)])
    put(path, "cause.larynx_cancer.excess_mortality_rate", draws.set_index(list(CELLS.columns)))
    put_json(path, "cause.larynx_cancer.disability_weight", 0.125)
    put_json(path, "cause.larynx_cancer.restrictions", {"male_only": False})
    by_sex = pd.DataFrame({"value": [0.25, 0.5]}, pd.Index(["Female", "Male"], name="sex"), dtype="float32")
    put(path, "cause.chest_pain.prevalence", by_sex)
    put(path, "cause.chest_pain.incidence_rate", by_cell(value=0.0625))
    put(path, "cause.asthma.prevalence", by_cell(value=[0.1, 0.1, float("nan"), 0.1]))
    put_json(path, "metadata.locations", ["Nowhere"])


def write_unusual(path: Path) -> None:
    put(path, "population.structure", by_cell(value=100.0))
    put(path, "odd.fixed", by_cell(value=1.0), format="fixed")
    put(path, "odd.blosc", by_cell(value=1.0), complib="blosc")
    with h5py.File(path, "a") as file:
        file["odd/external_link"] = h5py.ExternalLink("standard.hdf", "/population/structure")
        file["odd/soft_link"] = h5py.SoftLink("/population/structure")
        file["odd/cycle"] = file["odd"]
        file.create_dataset("odd/external_data", (4,), "u1", external=[("make.py", 0, 4)])
        file.create_dataset("odd/huge", (2**40,), "u1", chunks=(1024,))
        file.create_dataset("odd/matrix", (2, 2), "f8")
        file.copy("population/structure", "odd/call")
        file["odd/call/table"].attrs.create("sex_kind", b"cbuiltins\nlist\n(tR.", dtype="S19")


def by_parameter(values: dict[Any, float], cells: pd.DataFrame = CELLS, **labels: str) -> pd.DataFrame:
    rows = pd.concat([cells.assign(**labels, parameter=name, value=value) for name, value in values.items()])
    return rows.set_index([column for column in rows.columns if column != "value"])


def write_risks(path: Path) -> None:
    def risk(name: str, distribution: str, **measures: Any) -> None:
        put_json(path, f"risk_factor.{name}.distribution", distribution)
        for measure, data in measures.items():
            (put if isinstance(data, pd.DataFrame) else put_json)(path, f"risk_factor.{name}.{measure}", data)

    onset = {"affected_entity": "illness", "affected_measure": "incidence_rate"}
    deaths = {"affected_entity": "illness", "affected_measure": "excess_mortality_rate"}
    tmred = {"distribution": "uniform", "min": 110.0, "max": 120.0, "inverted": False}
    put(path, "population.structure", by_cell(value=100.0))
    means = by_cell(CELLS.assign(parameter="continuous"),
                    draw_0=[0.0, 130.0, 0.0, 135.0], draw_1=[0.0, 140.0, 0.0, 145.0])
    per_unit = pd.concat([by_parameter({"per unit": 1.5}, **onset), by_parameter({"per unit": 1.25}, **deaths)])
    risk("pressure", "ensemble", exposure=means, exposure_standard_deviation=by_cell(value=[0.0, 15.0, 0.0, 15.0]),
         exposure_distribution_weights=by_parameter({"gamma": 0.25, "llogis": 0.75, "glnorm": 0.0}),
         relative_risk=per_unit.rename(columns={"value": "draw_0"}).assign(draw_1=2.0), relative_risk_scalar=10,
         tmred=tmred, population_attributable_fraction=by_cell(value=0.5))
    curve = {100 + step / 4: 2 ** (step / 100) for step in range(401)}
    risk("curved", "normal", exposure=by_parameter({"continuous": 140.0}),
         exposure_standard_deviation=by_cell(value=10.0),
         relative_risk=by_parameter(curve, CELLS[:2], **onset), tmred=tmred)
    risk("habit", "dichotomous", exposure=by_parameter({"cat1": 0.25, "cat2": 0.75}),
         relative_risk=by_parameter({"exposed": 3.0, "unexposed": 1.0}, **onset))
    risk("graded", "ordered_polytomous", exposure=by_parameter({f"cat{n}": n / 55 for n in range(1, 11)}),
         relative_risk=by_parameter({f"cat{n}": 11.0 - n for n in range(1, 11)}, **onset))
    risk("flawed", "lognormal", exposure=pd.concat([by_cell(value=1.0), by_cell(value=2.0)]),
         exposure_standard_deviation=by_cell(value=float("nan")), tmred={"distribution": "draws", "min": None})


for target, write in (("standard.hdf", write_standard), ("unusual.hdf", write_unusual), ("risks.hdf", write_risks)):
    Path(__file__).with_name(target).unlink(missing_ok=True)
    write(Path(__file__).with_name(target))
