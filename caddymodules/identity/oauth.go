package identity

import (
	"cmp"

	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"

	"github.com/queue-origin/queue-origin/caddymodules/internal/directive"
	"github.com/queue-origin/queue-origin/identity"
)

// readOAuthClient reads:
//
//	oauth_client ID {
//		name NAME
//		secret SECRET
//		redirect URL...
//		sign_out_redirect URL...
//		trusted
//		roles ROLE...
//		device
//	}
func (a *App) readOAuthClient(d *caddyfile.Dispenser) error {
	var client identity.OAuthClient
	if err := directive.Word(&client.ID)(d); err != nil {
		return err
	}
	err := directive.Options{
		"name":              phrase(&client.Name),
		"secret":            secret(&client.Secret),
		"redirect":          directive.List(&client.Redirects),
		"sign_out_redirect": directive.List(&client.SignOutRedirects),
		"trusted":           directive.Flag(&client.Trusted),
		"roles":             directive.List(&client.Roles),
		"device":            directive.Flag(&client.Device),
	}.ReadBlock(d)
	a.OAuthClients = append(a.OAuthClients, client)
	return err
}

func asOAuthClient(into *identity.OAuthClient, client identity.OAuthClient) resolver {
	return func(name string) error {
		name += " " + client.ID
		*into = identity.OAuthClient{Trusted: client.Trusted, Roles: client.Roles, Device: client.Device}
		return cmp.Or(
			asText(&into.ID, client.ID)(name),
			asText(&into.Name, client.Name)(name+" name"),
			asSecret(&into.Secret, client.Secret)(name+" secret"),
			asEach(asText, &into.Redirects, client.Redirects)(name+" redirect"),
			asEach(asText, &into.SignOutRedirects, client.SignOutRedirects)(name+" sign_out_redirect"),
		)
	}
}
