package command

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	caddycmd "github.com/caddyserver/caddy/v2/cmd"
	"github.com/spf13/cobra"
)

// initFlags are the flags of init, as typed.
type initFlags struct {
	AppFlags
	origin, rpID, dir      string
	database, data         string
	mail, mailFrom         string
	adminHost              string
	cert, key              string
	stripe, tunnel, router bool
}

func registerInit() {
	caddycmd.RegisterCommand(caddycmd.Command{
		Name:  "init",
		Usage: "--origin <url> --upstream <addr> [--rp-id <domain>] [--public <path>]... [--dir <dir>]",
		Short: "Writes a production Caddyfile and secrets for your app",
		Long: `Writes a short Caddyfile and a secrets.env that put your app behind Queue Origin
and Cloudflare, and prints the next steps. It never overwrites a file. On a
terminal it asks for --origin and --upstream if they are missing.

	queue-origin init --origin https://app.example.com --upstream 3000 \
		--public / --public '/assets/*'

The guard is enforced from the start, so your Cloudflare zone must set the secret
header. Queue Origin answers /health and /health/ready, and the account API is
under <prefix>/api. With --tunnel or --router, the site serves plain HTTP on
$PORT, or else 8080. With --mail log, the default, no mail reaches anyone.
--stripe does not turn on Checkout; add stripe_checkout for that.

If init cannot know a value, such as Postmark's token, it marks a line in
secrets.env for you to fill in. To keep a password out of your shell's history,
write --database postgres or --mail smtp, and then put the URL there.`,
		CobraFunc: func(cmd *cobra.Command) {
			var f initFlags
			flags := cmd.Flags()
			flags.SortFlags = false
			flags.StringVar(&f.origin, "origin", "", "Where customers go, such as https://app.example.com")
			f.AddTo(cmd)
			flags.StringVar(&f.rpID, "rp-id", "", "The domain that passkeys are bound to, for good (default: the origin's host, or the domain that it shares with --admin-host)")
			flags.StringVar(&f.dir, "dir", ".", "Where to write the two files")
			flags.StringVar(&f.database, "database", "embedded", "embedded, postgres, or a postgres:// URL")
			flags.StringVar(&f.data, "data", "", "Where the embedded database lives (default: database, in --dir)")
			flags.StringVar(&f.mail, "mail", "log", "log, postmark, smtp, or an smtp:// URL")
			flags.StringVar(&f.mailFrom, "mail-from", "", "The sender of mail (default: no-reply at the rp_id)")
			flags.BoolVar(&f.stripe, "stripe", false, "Take Stripe's events, and give subscribers the role pro")
			flags.StringVar(&f.adminHost, "admin-host", "", "Serve the admin pages on this host, behind Cloudflare Access")
			flags.BoolVar(&f.tunnel, "tunnel", false, "Traffic comes from cloudflared on this machine")
			flags.BoolVar(&f.router, "router", false, "Traffic comes through a load balancer or Heroku's router, which ends TLS")
			flags.StringVar(&f.cert, "cert", "", "A certificate, such as one from Cloudflare's Origin CA (default: Caddy gets one)")
			flags.StringVar(&f.key, "key", "", "The key of --cert")
			cmd.RunE = func(cmd *cobra.Command, _ []string) error {
				if IsTerminal(os.Stdin) {
					if err := f.ask(cmd.InOrStdin(), cmd.ErrOrStderr()); err != nil {
						return err
					}
				}
				return f.run(cmd.OutOrStdout())
			}
		},
	})
}

// ask gets what is missing from a person, who may try again after a mistake.
func (f *initFlags) ask(in io.Reader, out io.Writer) error {
	if err := checkAbsent(f.dir); err != nil {
		return err
	}
	lines := bufio.NewScanner(in)
	for _, q := range []struct {
		answer   *string
		question string
		parse    func(string) (Address, error)
	}{
		{&f.origin, "Which origin will customers go to, such as https://app.example.com? ", parseOrigin},
		{&f.Upstream, "Where does your app, the upstream, listen, such as localhost:3000? ", parseUpstream},
	} {
		for *q.answer == "" {
			fmt.Fprint(out, q.question)
			if !lines.Scan() {
				fmt.Fprintln(out)
				return nil // run names what is missing
			}
			if _, err := q.parse(lines.Text()); err != nil {
				_, advice, _ := strings.Cut(err.Error(), ": ")
				fmt.Fprintln(out, advice+".")
			} else {
				*q.answer = lines.Text()
			}
		}
	}
	return nil
}

func (f *initFlags) run(out io.Writer) error {
	site, err := f.site()
	if err != nil {
		return err
	}
	if err := checkAbsent(f.dir); err != nil {
		return err
	}
	caddyfile, err := Caddyfile(initTemplate, site)
	if err != nil {
		return err
	}
	secrets, err := NewSecrets()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(site.dir, 0o755); err != nil { //nolint:gosec // a service's own user reads the Caddyfile
		return fmt.Errorf("%w; choose another directory with --dir", err)
	}
	secretsPath := filepath.Join(site.dir, "secrets.env")
	if err := create(secretsPath, []byte(secrets+site.variables), 0o600); err != nil {
		return err
	}
	if err := create(filepath.Join(site.dir, "Caddyfile"), caddyfile, 0o644); err != nil {
		return errors.Join(err, os.Remove(secretsPath))
	}
	_, err = io.WriteString(out, site.nextSteps(f.dir))
	return err
}

func checkAbsent(dir string) error {
	for _, name := range []string{"Caddyfile", "secrets.env"} {
		path := filepath.Join(dir, name)
		if _, err := os.Lstat(path); err == nil {
			return fmt.Errorf("%s exists already, and init never overwrites; move it away, or choose another directory with --dir", path)
		}
	}
	return nil
}

// create writes a new file whole, or leaves none.
func create(path string, content []byte, mode fs.FileMode) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return fmt.Errorf("%w; choose another directory with --dir", err)
	}
	_, err = file.Write(content)
	if err = errors.Join(err, file.Sync(), file.Close()); err != nil {
		return errors.Join(err, os.Remove(path))
	}
	return nil
}
