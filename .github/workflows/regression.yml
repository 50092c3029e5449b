# Fails where an answer changes, or pages or disk size grow. docs/ci.md explains it.
name: regression

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

jobs:
  regression:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    env:
      LAYOUTBENCH_POSTGRES: container
      LAYOUTBENCH_IMAGE: postgres:15 # the major version that recorded the baseline
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-go@v7
        with:
          go-version-file: go.mod
      - run: go test -count 1 -timeout 0 -run '^TestRegression$' -baseline baseline.json -out out
      - uses: actions/upload-artifact@v7
        if: failure()
        with:
          name: results
          path: out/results.json
