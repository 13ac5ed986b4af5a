# Tests the book, and publishes it from main. In the repository's settings, set the
# source of GitHub Pages to "GitHub Actions".
name: Book

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "17 5 1 * *"  # monthly, since browsers and Python move while the book stands still
  workflow_dispatch:
    inputs:
      tests:
        description: Run the tests
        type: boolean
        default: true

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    env:
      TESTS: ${{ github.event_name != 'workflow_dispatch' || inputs.tests }}
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0  # make release-test reads the released notebooks
      - uses: actions/setup-python@v6
        with:
          python-version: |  # the last is the default; the first is the browser's
            3.12
            3.15
      - uses: actions/setup-node@v6
        with:
          node-version: 26
      - run: make book
      - name: Fetch TeX, Pyodide and the parser of Moodle's quizzes
        if: env.TESTS == 'true'
        shell: bash  # which also fails on a broken pipe
        run: |
          sudo apt-get update -qq
          xargs sudo apt-get install -y -qq --no-install-recommends <.ci/packages
          npm install --no-save --prefix .venv gift-pegjs@1.0.2
          version=$(.venv/bin/python -c "from tools.site.browser.pyodide import VERSION; print(VERSION)")
          curl -fsSL "https://github.com/pyodide/pyodide/releases/download/$version/pyodide-$version.tar.bz2" |
            tar -xj -C "$RUNNER_TEMP"
      - if: env.TESTS == 'true'
        run: make test install-test release-test TEST_FLAGS=--no-skips
        env:
          PYODIDE: ${{ runner.temp }}/pyodide
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html

  quick:
    if: github.event_name != 'workflow_dispatch' || inputs.tests
    strategy:
      fail-fast: false
      matrix:
        include:
          - {os: windows-latest, python: "3.15"}
          - {os: windows-latest, python: "3.x"}  # the newest release
          - {os: ubuntu-latest, python: "3.x"}
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
          check-latest: true
      - run: python -m pip install -r requirements.txt
      - run: python -m pytest -n auto @tests/quick.txt

  publish:
    if: >-
      github.ref == 'refs/heads/main' &&
      (github.event_name == 'push' || github.event_name == 'workflow_dispatch')
    needs: test
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v5
