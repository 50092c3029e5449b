# make bench    compare the layouts      make test    run every test
#
# DATA, ONTOLOGY, QUERIES, LAYOUTS and OUT set the flags of those names, and
# FLAGS holds any others. docs/running.md has them all.

OUT ?= out
BASELINE ?= baseline.json
GO ?= go

# Samples of each benchmark, and the least time of one. benchstat needs six
# samples for a confidence interval.
COUNT ?= 10
BENCHTIME ?= 50ms
RUNS ?= 3

# A variable's text as one word for the shell, whatever it holds.
quoted = '$(subst ','\'',$(value $(1)))'
# A flag, if its variable is set. A shell leaves ~ alone after DATA=.
flag = $(if $(value $(2)),-$(1) $(call path,$(2)))
path = $(subst ^'~/,"$$HOME"'/,$(if $(filter ~/%,$(firstword $(value $(1)))),^)$(call quoted,$(1)))

out = $(call path,OUT)
inputs = $(call flag,data,DATA) $(call flag,ontology,ONTOLOGY) $(call flag,queries,QUERIES) $(call flag,layouts,LAYOUTS)
flags = $(inputs) -out $(out) $(FLAGS)

.PHONY: bench baseline check compare advise deploy accuracy plans papers peers scale noise test postgres

bench: postgres
	@GO=$(call quoted,GO) scripts/bench $(out) -count $(COUNT) -benchtime $(BENCHTIME) $(flags)

# The cost model's ranking of the layouts, without a server.
advise:
	@$(GO) test -count 1 -timeout 0 -run '^TestAdvise$$' $(flags)

# A store that psql restores, in OUT/store: docs/deploy.md. Without LAYOUTS, the advised one.
deploy: postgres
	@$(GO) test -count 1 -timeout 0 -run '^TestDeploy$$' $(flags)

# The cost models against PostgreSQL, as Markdown; docs/cost-model.md explains it.
accuracy: postgres
	@$(GO) run ./internal/studies/accuracy/study $(flags)

# Default plans against the alternatives, on many datasets: docs/planner.md. DATASETS is
# a regular expression that picks some.
plans: postgres
	@$(GO) run ./internal/studies/plans/sweep $(call flag,datasets,DATASETS) $(flags)

# The five papers' experiments: docs/papers.md. SIZES is tiny, default or paper,
# PAPER picks some, and RECORD names a page whose verdicts to replace.
papers: postgres
	@$(GO) run ./internal/studies/papers/repeat $(call flag,sizes,SIZES) $(call flag,paper,PAPER) $(call flag,record,RECORD) \
		$(call flag,data,DATA) $(call flag,ontology,ONTOLOGY) -out $(out)

# The regression gate: docs/ci.md. It leaves the files of make bench alone.
gate = $(GO) test -count 1 -timeout 0 -run '^TestRegression$$' $(inputs)

baseline: postgres
	@$(gate) -record $(call path,BASELINE) $(FLAGS)

check: postgres
	@$(gate) -baseline $(call path,BASELINE) -out $(out)/check $(FLAGS)

# A and B are each a folder that make bench wrote, or a file of benchmarks.
compare:
	$(if $(and $(value A),$(value B)),,$(error usage: make compare A=earlier-out B=later-out))
	@a=$(call path,A) b=$(call path,B); \
	[ ! -d "$$a" ] || a=$$a/measured.txt; [ ! -d "$$b" ] || b=$$b/measured.txt; \
	$(GO) tool benchstat -ignore goos,goarch,pkg,cpu,/gomaxprocs -table .name $(FLAGS) "A=$$a" "B=$$b"

# With inputs or flags, only the root package's tests take them.
test: postgres
	@$(GO) test -timeout 30m $(if $(value DATA)$(value ONTOLOGY)$(value QUERIES)$(value LAYOUTS)$(value FLAGS),. $(flags),./...)

# Speed beside baselines, and growth with size: docs/performance.md. ROWS picks
# groups of rows.
peers scale: postgres
	@$(GO) run ./internal/studies/peers $(if $(filter scale,$@),-scale) $(call flag,rows,ROWS) $(call flag,layouts,LAYOUTS) $(FLAGS)

# Four copies of one layout beside busy loops: docs/performance.md.
noise: postgres
	@$(GO) run ./internal/studies/noise -runs $(RUNS) -- -test.count $(COUNT) -test.benchtime $(BENCHTIME) $(FLAGS)

postgres:
	@scripts/ensure-postgres
