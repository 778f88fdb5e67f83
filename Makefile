PYTHON ?= python3
CORES ?= all
export PATH := $(CURDIR)/.venv/bin:$(PATH)

.PHONY: setup run test test-slow test-slurm lint format bench validate config pins

setup: .venv/.installed

.venv/.installed: envs/requirements.txt pyproject.toml
	test -d .venv || $(PYTHON) -m venv .venv
	.venv/bin/python -m pip install --quiet uv
	.venv/bin/uv pip install --quiet --compile-bytecode --python .venv/bin/python \
		--requirement envs/requirements.txt --editable .
	touch $@

run: setup
	python -m ictalflow.cli.run --cores $(CORES)

test: setup
	pytest --numprocesses 2 --dist loadfile -m 'not slow and not slurm'

test-slow: setup
	pytest --numprocesses 2 --dist loadfile -m slow

test-slurm: setup
	pytest -m slurm

lint: setup
	ruff check .
	ruff format --check .
	mypy
	lint-imports
	snakefmt --check Snakefile workflow
	snakemake --lint

format: setup
	ruff check --fix-only --quiet .
	ruff format --quiet .
	snakefmt Snakefile workflow

bench: setup
	python -m benchmarks $(ONLY)

validate: setup
	python -m validation $(ONLY)

config: setup
	python -m ictalflow.settings.documents

pins:
	uv pip compile --quiet --python-version 3.11.0 --all-extras --no-header --no-annotate pyproject.toml \
		--output-file envs/requirements.txt
