package sqlprint

import (
	"fmt"
	"slices"
	"strings"

	"github.com/layoutbench/layoutbench/internal/planner/plan"
)

func stagesSQL(stages []plan.Stage) string {
	if len(stages) == 0 {
		return ""
	}
	return "WITH " + joined(stages, func(stage plan.Stage) string {
		return Name(stage.Name) + " AS MATERIALIZED " + parenthesised(querySQL(stage.Query))
	}, ", ") + "\n"
}

// SetLocal returns the command that changes a setting for one transaction.
func SetLocal(name, value string) string { return "SET LOCAL " + name + " = " + quote(value) }

// OnWorkers turns a SET command into one that [ClusterBegin] passes on.
func OnWorkers(set string) string { return "SET LOCAL " + strings.TrimPrefix(set, "SET ") }

// ClusterBegin returns the commands that open the transaction in which a Citus
// cluster runs a statement: only there does it pass settings on to its workers.
// Each command must be sent on its own. Round-robin keeps queries over replicated rows
// off the coordinator, where each exception block of a function would reach every worker.
func ClusterBegin(s *plan.Statement) []string {
	commands := []string{
		"BEGIN",
		SetLocal("citus.max_adaptive_executor_pool_size", "1"),
		SetLocal("citus.task_assignment_policy", "round-robin"),
		SetLocal("citus.propagate_set_commands", "local"),
	}
	for command := range strings.SplitSeq(Settings(s), ";") {
		if command = strings.TrimSpace(command); strings.HasPrefix(command, "SET ") {
			commands = append(commands, OnWorkers(command))
		}
	}
	return commands
}

// ClusterScript is [Script] for a statement that has been distributed.
func ClusterScript(s *plan.Statement) string {
	return strings.Join(ClusterBegin(s), ";\n") + ";\n\n" + Statement(s) + ";\n\nCOMMIT;\n"
}

// CreateOnCluster returns the statements that create a table, without indexes,
// and have Citus shard or replicate it. Citus has no inheritance, so the table
// has no parents. Sharded tables lie beside the first of all the tables that is, which
// must be made before them: Citus's default group is shared with other sessions, and
// may change between two tables.
func CreateOnCluster(t *plan.Table, all []*plan.Table) []string {
	orphan, name := *t, quote(Name(t.Name))
	orphan.Parents = nil
	if t.ShardKey == "" {
		return []string{CreateTable(&orphan), "SELECT create_reference_table(" + name + ")"}
	}
	beside := "none"
	if first := all[slices.IndexFunc(all, func(t *plan.Table) bool { return t.ShardKey != "" })]; first != t {
		beside = `"` + strings.ReplaceAll(first.Name, `"`, `""`) + `"` // in quotes, lest it be called none
	}
	return []string{CreateTable(&orphan), fmt.Sprintf("SELECT create_distributed_table(%s, %s, colocate_with => %s)", name, quote(t.ShardKey), quote(beside))}
}

// ShardSettings returns the commands under which sharded tables are created.
func ShardSettings(shards int) string {
	return fmt.Sprintf("SET citus.shard_count = %d;\nSET citus.shard_replication_factor = 1;\n"+
		"SET citus.multi_shard_modify_mode = sequential", shards)
}

// ClusterSchema is [Schema] for a Citus cluster.
func ClusterSchema(tables []*plan.Table, shards int) string {
	script := ShardSettings(shards) + ";\n"
	for _, t := range tables {
		statements := CreateOnCluster(t, tables)
		for _, index := range t.Indexes {
			statements = append(statements, CreateIndex(t, index))
		}
		script += "\n" + strings.Join(statements, ";\n") + ";\n"
	}
	return script
}

// Copy returns the statement that adds rows to a table, in binary.
func Copy(t *plan.Table) string { return "COPY " + Name(t.Name) + " FROM STDIN (FORMAT binary)" }

// WidenShardSamples is [WidenSample] for each shard and copy of a table, for
// Citus passes no statistics on an expression on. The statements give a row with
// the message of each worker that failed.
func WidenShardSamples(t *plan.Table, target int) (widen, undo []string) {
	onEach := func(command string) string {
		return fmt.Sprintf("SELECT result FROM run_command_on_placements(%s, %s) WHERE NOT success", quote(Name(t.Name)), quote(command))
	}
	column := strings.ReplaceAll(Name(t.Columns[0].Name), "%", "%%")
	return []string{
		onEach("CREATE STATISTICS %1$s ON (" + column + " IS NULL) FROM %1$s"),
		onEach(fmt.Sprintf("ALTER STATISTICS %%s SET STATISTICS %d", target)),
	}, []string{onEach("DROP STATISTICS %s")}
}
