"""Prints stroke deaths by year and sex, on made-up inputs."""

import stroke_module


def main() -> None:
    results = stroke_module.simulate(simulants=200_000, years=5, seed=1)
    deaths = results.query("measure == 'deaths' and cause == 'ischemic_stroke'")
    print(deaths.pivot_table("value", "year", "sex", aggfunc="sum"))


if __name__ == "__main__":
    main()
