package identity

// Routes lists every route as "METHOD path".
func (s *Service) Routes() (all []string) {
	for _, route := range s.router.Routes() {
		all = append(all, route.Method+" "+route.Path)
	}
	return all
}
