package web

import (
	"encoding/json"
	"fmt"
	"maps"
	"strings"

	"github.com/queue-origin/queue-origin/internal/language"
)

// messagesFile is where among the assets the scripts' words are. Only the admin bundle serves the operators'.
func messagesFile(l *language.Language, admin bool) string {
	if admin {
		return "admin/messages." + l.Tag() + ".js"
	}
	return themeFolder + "messages." + l.Tag() + ".js"
}

// messagesModule is a script that hands a language's messages to kit/text.js.
func messagesModule(l *language.Language, admin bool) []byte {
	messages := map[string]any{}
	for _, entry := range l.Entries() {
		switch group, _, _ := strings.Cut(entry.ID, "."); {
		case group == "mail", group == "date", group == "refusal", group == "admin" && !admin:
		case group == "error" && !l.Translates(entry.ID):
		case len(entry.Forms) == 1:
			messages[entry.ID] = entry.Forms["other"]
		default:
			// One that fell back to English is counted by the rules of English.
			forms := maps.Clone(entry.Forms)
			forms["language"] = entry.Tag
			messages[entry.ID] = forms
		}
	}
	encoded, _ := json.Marshal(messages) // Strings always encode.
	return fmt.Appendf(nil, "import { learn } from \"../kit/text.js\";\nlearn(%s);\n", encoded)
}
