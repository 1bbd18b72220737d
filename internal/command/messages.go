package command

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"

	caddycmd "github.com/caddyserver/caddy/v2/cmd"
	"github.com/spf13/cobra"

	"github.com/queue-origin/queue-origin/internal/language"
)

func registerMessages() {
	caddycmd.RegisterCommand(caddycmd.Command{
		Name:  "messages",
		Usage: "[en|fr] [--json]",
		Short: "Prints the words of the pages and the mail, to translate or change",
		Long: `Prints every built-in message as TOML, or with --json as JSON. To add German:

	queue-origin messages > languages/de.toml

Translate the file, and put "languages languages" in the identity block. A message
that you delete or leave empty stays as it is built in, or else in English.

Keep each placeholder, such as {{.Email}}. A message with {{.Count}} may have the
plural forms of your language: zero, one, two, few, many and other.`,
		CobraFunc: func(cmd *cobra.Command) {
			asJSON := cmd.Flags().Bool("json", false, "Print JSON")
			cmd.Args = cobra.MaximumNArgs(1)
			cmd.RunE = func(cmd *cobra.Command, args []string) error {
				l := language.BuiltIn().English()
				if len(args) > 0 {
					if l = language.BuiltIn().Find(args[0]); l == nil {
						return fmt.Errorf("%q is not built in; start from en or fr, and name the file after your language", args[0])
					}
				}
				return printMessages(cmd.OutOrStdout(), l, *asJSON)
			}
		},
	})
}

// printMessages puts each message on a line of its own, under its whole name.
func printMessages(out io.Writer, l *language.Language, asJSON bool) error {
	// A string as JSON writes it is good TOML too.
	quote := func(text string) string {
		var quoted strings.Builder
		encoder := json.NewEncoder(&quoted)
		encoder.SetEscapeHTML(false)
		_ = encoder.Encode(text) // A string always encodes.
		return strings.TrimSpace(quoted.String())
	}
	pair, file, between := "%s = %s", "%s\n", "\n"
	if asJSON {
		pair, file, between = "%q: %s", "{\n  %s\n}\n", ",\n  "
	}
	var lines []string
	for _, entry := range l.Entries() {
		text := quote(entry.Forms["other"])
		if len(entry.Forms) > 1 {
			var forms []string
			for _, form := range language.PluralForms {
				if entry.Forms[form] != "" {
					forms = append(forms, fmt.Sprintf(pair, form, quote(entry.Forms[form])))
				}
			}
			text = "{ " + strings.Join(forms, ", ") + " }"
		}
		lines = append(lines, fmt.Sprintf(pair, entry.ID, text))
	}
	_, err := fmt.Fprintf(out, file, strings.Join(lines, between))
	return err
}
