PYTHON ?= python3
BIN := .venv/bin
READY := .venv/installed
WORKERS ?= 2
UV ?= uv
SYSTEMS := x86_64-pc-windows-msvc x86_64-apple-darwin aarch64-apple-darwin \
	x86_64-manylinux_2_28 aarch64-manylinux_2_28
export PYTHONUTF8 := 1

.PHONY: book preview serve slides lint quick test notebooks handouts questions assignments quizzes exam mark lab pdf bench install-test release-test lock clean

book: $(READY)
	$(BIN)/jupyter-book build . --all -W

preview: $(READY)
	$(BIN)/python -m tools.preview "$$CHAPTER"

serve: $(READY)
	$(BIN)/python -m tools.serve $(if $(PORT),--port="$$PORT")

slides: $(READY)
	$(BIN)/python -m tools.slides

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy -n $(WORKERS)

quick: lint
	$(BIN)/python -m pytest -q -n $(WORKERS) @tests/quick.txt

test: lint
	$(BIN)/python -m pytest -n $(WORKERS) $(TEST_FLAGS)

notebooks: $(READY)
	$(BIN)/python -m tools.notebooks

handouts: $(READY)
	$(BIN)/python -m tools.notebooks --handouts

# The seed goes by the environment, so that make neither prints it nor expands it.
assignments quizzes exam: export SECRET := $(value SEED)
CHOSEN = --seed="$$SECRET" --chapters="$$CHAPTERS" --questions="$$QUESTIONS"
assignments: $(READY)
	$(BIN)/python -m tools.assignments --count="$$COUNT" --roster="$$ROSTER" $(CHOSEN)

quizzes: $(READY)
	$(BIN)/python -m tools.quizzes --sets="$$SETS" $(CHOSEN)

exam: $(READY)
	$(BIN)/python -m tools.exam $(CHOSEN) --avoid="$$AVOID"

questions: $(READY)
	@$(BIN)/python -m tools.exam --list

mark: $(READY)
	$(BIN)/python -m tools.mark --key="$$KEY" --out="$$OUT" --roster="$$ROSTER" --column="$$COLUMN" -- "$$FOLDER"

lab: $(READY)
	$(BIN)/jupyter-lab --notebook-dir=. --LabApp.default_url=/lab/tree/notebooks $(LAB_FLAGS)

pdf: $(READY)
	$(BIN)/python -m tools.check_latex
	LATEXMKOPTS="-halt-on-error -interaction=nonstopmode" $(BIN)/jupyter-book build . --all -W --builder pdflatex
	@! grep -E 'undefined on input|Missing character|Overfull .hbox .[0-9]{2}' _build/latex/*.log

bench: $(READY)
	$(BIN)/python -m tools.bench

install-test: $(READY)
	$(BIN)/python -m pytest tests -m install $(TEST_FLAGS)

release-test: $(READY)
	$(BIN)/python -m pytest -n $(WORKERS) tests/library/test_release.py -m release $(TEST_FLAGS)

# Keeps every version that still fits. LOCK_FLAGS=--upgrade takes the newest instead.
# Then fails if any system would need a compiler to install them.
lock:
	$(UV) pip compile pyproject.toml --all-extras --universal --python-version 3.15 \
		--no-annotate --custom-compile-command "make lock" -q -o constraints.txt $(LOCK_FLAGS)
	@for system in $(SYSTEMS); do \
		echo "Wheels for $$system"; \
		$(UV) pip compile pyproject.toml --all-extras -c constraints.txt --only-binary :all: \
			--python-platform $$system --python-version 3.15 -q >/dev/null || exit; \
	done

clean:
	rm -rf _build

$(READY): requirements.txt constraints.txt pyproject.toml
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 15) and 'Python 3.15 or later is needed: try make PYTHON=python3.15')"
	$(PYTHON) -m venv --clear .venv
	$(BIN)/python -m pip install --quiet -r requirements.txt
	touch $@
