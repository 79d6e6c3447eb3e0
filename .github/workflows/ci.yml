name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    runs-on: ubuntu-latest
    container: debian:12  # Its compiler, Gecode and clang-tidy are the versions that are tested.
    timeout-minutes: 150
    steps:
      - name: Install what the checkout and the download need
        run: |
          apt-get update -qq
          apt-get install -y -qq --no-install-recommends ca-certificates git make python3
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/checkout@v4
      - uses: actions/cache@v4
        with:
          path: data
          key: data-${{ hashFiles('bench/data/files.tsv') }}
      - run: make data
      - run: .ci/run --downloaded
