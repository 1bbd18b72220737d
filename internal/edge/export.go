package edge

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/queue-origin/queue-origin/internal/command"
)

const usualFile = "terraform/edge.auto.tfvars.json"

var environmentName = regexp.MustCompile(`^[a-z][a-z0-9_-]*$`)

type exportOptions struct {
	config            *command.ConfigFile
	environment, file string
	check             bool
}

func exportCommand() *cobra.Command {
	var o exportOptions
	cmd := &cobra.Command{
		Use:   "export [--config <path>] [--environment <name>] [--output <file> | --check [<file>]]",
		Short: "Writes Terraform variables from the Caddyfile",
		Long: `Prints the Caddyfile's hosts, surfaces and throttles as JSON variables for the
module in terraform/. It needs no secret and writes none. Wherever the edge will
differ from the Caddyfile, it prints a note on standard error.

--output updates one environment in a file and keeps the others. --check lists
how the file (by default ` + usualFile + `) differs from the
Caddyfile. It exits 1 if it does, and 2 if it could not tell.`,
		Args: cobra.MaximumNArgs(1),
		RunE: withExitStatus(func(cmd *cobra.Command, args []string) error {
			if len(args) > 0 {
				if !o.check || o.file != "" {
					return errors.New("name the file once, after --check or --output; the Caddyfile goes after --config")
				}
				o.file = args[0]
			}
			return o.run(cmd.OutOrStdout(), cmd.ErrOrStderr())
		}),
	}
	o.config = command.ConfigFlags(cmd)
	cmd.Flags().StringVar(&o.environment, "environment", "production", "The name under which to file these hosts")
	cmd.Flags().StringVarP(&o.file, "output", "o", "", "The .tfvars.json file to update")
	cmd.Flags().BoolVar(&o.check, "check", false, "Compare with the file, and write nothing")
	cmd.Flags().Bool("json", true, "The output is always JSON")
	return cmd
}

func (o exportOptions) run(out, notices io.Writer) error {
	if !environmentName.MatchString(o.environment) {
		return fmt.Errorf("--environment is a word in lower case, such as staging, not %q", o.environment)
	}
	all, err := o.config.Sites()
	if err != nil {
		return err
	}
	current, notes, err := EnvironmentOf(all)
	for _, note := range notes {
		fmt.Fprintln(notices, "Note:", note)
	}
	if err != nil {
		return err
	}
	if o.check {
		return o.compare(out, current)
	}

	only := map[string]Environment{o.environment: current}
	if o.file == "" {
		return command.PrintJSON(out, VariablesFile{Environments: only})
	}
	file, err := ReadVariables(o.file)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for name, other := range file.Environments {
		if name == o.environment {
			continue
		}
		for host := range current.Hosts {
			if _, taken := other.Hosts[host]; taken {
				return fmt.Errorf("%s belongs to %s in %s: pass the --envfile that goes with --environment %s", host, name, o.file, o.environment)
			}
		}
		only[name] = other
	}
	return VariablesFile{Environments: only}.Write(o.file)
}

func (o exportOptions) compare(out io.Writer, current Environment) error {
	path := cmp.Or(o.file, usualFile)
	file, err := ReadVariables(path)
	if err != nil {
		return err
	}
	drift, err := DiffEnvironments(file.Environments[o.environment], current)
	if err != nil {
		return err
	}
	if len(drift) == 0 {
		_, err := fmt.Fprintf(out, "%s matches the config for %s.\n", path, o.environment)
		return err
	}
	if _, err := fmt.Fprintln(out, strings.Join(drift, "\n")); err != nil {
		return err
	}
	return findingError(path + " has drifted from the config: export with --output, then run `terraform apply`")
}
