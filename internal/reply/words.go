package reply

import (
	"net/http"

	"golang.org/x/text/language"
)

// words are what the page of a refusal says in one language.
type words struct {
	refused, again, home string
	// refusals are by error code. Any other refusal shows its own message.
	refusals map[string]explanation
}

type explanation struct{ title, text, action string }

var (
	languages = []language.Tag{language.English, language.French}
	matcher   = language.NewMatcher(languages)
)

// translations are in the order of languages.
var translations = []words{{
	refused: "This request was refused", again: "Try again", home: "Go to the home page",
	refusals: map[string]explanation{
		"unauthenticated":       {"Sign in to continue", "You are not signed in, or your session has ended.", "Sign in"},
		"step_up_required":      {"Confirm that it is you", "This is sensitive, so we ask for your passkey again.", "Confirm with a passkey"},
		"forbidden":             {"You do not have access", "Your account does not have access to this page.", "Go to your account"},
		"paper_gate_required":   {"Finish your paper cycles first", "This page opens once you have completed them.", "Go to your account"},
		"cross_origin":          {"This came from another site", "Nothing was changed. If you meant to do this, start again from this site.", ""},
		"access_denied":         {"You do not have access", "Cloudflare Access has not admitted you to this page.", ""},
		"invalid_service_token": {"This address is for services", "It needs a service token, and has nothing to show in a browser.", ""},
		"rate_limited":          {"Too many requests", "Wait a little, and then try again.", ""},
		"unavailable":           {"We will be right back", "We are having trouble on our side. Try again in a moment.", ""},
		"not_found":             {"There is nothing here", "Check the address for a mistake.", ""},
		"bad_path":              {"This address cannot be opened", "It is written in a way that we do not accept. Check it for a mistake.", ""},
	},
}, {
	refused: "Cette demande a été refusée", again: "Réessayer", home: "Aller à la page d’accueil",
	refusals: map[string]explanation{
		"unauthenticated":       {"Connectez-vous pour continuer", "Aucune session n’est ouverte, ou la vôtre a pris fin.", "Se connecter"},
		"step_up_required":      {"Confirmez votre identité", "Cette action est sensible. Nous vous redemandons donc votre clé d’accès.", "Confirmer avec une clé d’accès"},
		"forbidden":             {"Accès refusé", "Votre compte n’a pas accès à cette page.", "Voir votre compte"},
		"paper_gate_required":   {"Terminez d’abord vos cycles simulés", "Cette page s’ouvrira quand vous les aurez terminés.", "Voir votre compte"},
		"cross_origin":          {"Cette demande vient d’un autre site", "Rien n’a été modifié. Si c’était voulu, recommencez depuis ce site.", ""},
		"access_denied":         {"Accès refusé", "Cloudflare Access ne vous a pas donné accès à cette page.", ""},
		"invalid_service_token": {"Cette adresse est réservée aux services", "Elle exige un jeton de service et n’affiche rien dans un navigateur.", ""},
		"rate_limited":          {"Trop de requêtes", "Patientez un peu, puis réessayez.", ""},
		"unavailable":           {"Nous revenons tout de suite", "Nous rencontrons un problème. Réessayez dans un instant.", ""},
		"not_found":             {"Il n’y a rien ici", "Vérifiez que l’adresse est correcte.", ""},
		"bad_path":              {"Cette adresse ne peut pas être ouverte", "Nous n’acceptons pas cette façon de l’écrire. Vérifiez qu’elle est correcte.", ""},
	},
}}

// longestPreference bounds the work that a visitor's list of languages can cause.
const longestPreference = 256

func wordsFor(r *http.Request) (string, *words) {
	asked, accepted := r.URL.Query().Get("lang"), r.Header.Get("Accept-Language")
	_, i := language.MatchStrings(matcher, asked[:min(len(asked), longestPreference)], accepted[:min(len(accepted), longestPreference)])
	return languages[i].String(), &translations[i]
}
