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
    # Debian, because Ubuntu ships Chromium only as a snap. `--init` reaps the orphans that tests leave.
    container:
      image: node:20-bookworm
      options: --init
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      # The checkout belongs to the runner's user, and the container runs as root.
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      # Installs the programs that tests need, and then calls `npm test`.
      - run: bash .ci/run
      - uses: actions/upload-artifact@v4
        with:
          name: built-packages
          path: |
            packages/*/dist
            apps/flatdata/dist

  # The build and most suites assume Linux's tools. These systems get the built packages, and run the rest.
  platforms:
    needs: test
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: windows-latest
            tests: --filter=@procflow/windows-tests test
          - os: macos-latest
            tests: --filter=@procflow/process test template script wait-for failures surroundings process.test
    name: ${{ matrix.os }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: pnpm/action-setup@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: actions/download-artifact@v4
        with:
          name: built-packages
      - run: pnpm install --frozen-lockfile
      - run: pnpm ${{ matrix.tests }}
      - run: pnpm --filter=@procflow/iter test platforms
        if: runner.os == 'macOS'
