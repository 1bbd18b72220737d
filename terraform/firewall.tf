locals {
  heroku_rule = {
    ref         = "queue_origin_herokuapp"
    description = "Block herokuapp.com Host headers"
    expression  = "http.host wildcard \"*.herokuapp.com\""
    action      = "block"
  }

  # Callers that cannot solve a challenge. The edge sees only that a credential
  # is present, which anyone can arrange; the origin verifies it.
  machine_callers = {
    services = {
      paths = { for name, host in local.hosts : name => host.service_paths }
      when  = "(len(http.request.headers[\"x-queue-service-token\"]) > 0 or len(http.request.headers[\"authorization\"]) > 0)"
    }
    stripe = {
      paths = { for name, host in local.hosts : name => host.webhook_paths }
      when  = "http.request.method eq \"POST\" and len(http.request.headers[\"stripe-signature\"]) > 0"
    }
    # git and MCP clients ask with no credential first, to learn which one is wanted.
    programs = {
      paths = { for name, host in local.hosts : name => host.program_paths }
      when  = length(local.program_exceptions) == 0 ? "ssl" : "ssl and not (${join(" or ", formatlist("http.request.uri.path wildcard \"%s\"", local.program_exceptions))})"
    }
    probes = {
      paths = { for name, host in local.hosts : name => var.health_paths }
      when  = "http.request.method in {\"GET\" \"HEAD\"}"
    }
  }

  program_exceptions = distinct(flatten([for host in local.hosts : host.program_except_paths]))

  # For each caller, the hosts that share a list of paths.
  machine_routes = { for key, caller in local.machine_callers : key => {
    for name, paths in caller.paths :
    join(" or ", formatlist("http.request.uri.path wildcard \"%s\"", paths)) => local.hosts[name].match...
    if length(paths) > 0
  } }

  machine_expressions = {
    for key, routes in local.machine_routes :
    key => "(${join(" or ", [for paths, hosts in routes : "((${join(" or ", hosts)}) and (${paths}))"])}) and ${local.machine_callers[key].when}"
    if length(routes) > 0
  }

  # Browser Integrity Check refuses clients that look like no browser.
  paid_skip_rules = [for key, expression in local.machine_expressions : {
    ref               = "queue_origin_bots_${key}"
    description       = "Let ${key} past the bot and browser checks, and nothing else"
    expression        = expression
    action            = "skip"
    action_parameters = { phases = ["http_request_sbfm"], products = ["bic"] }
    logging           = { enabled = true }
  } if local.plan.paid]

  # Free has five custom rules, so its callers share one, which gives way to the owner's.
  free_skip_expression = join(" or ", formatlist("(%s)", values(local.machine_expressions)))
  free_skip_fits       = length(try(var.extra_rules.http_request_firewall_custom, [])) <= 3 && length(local.free_skip_expression) <= 4096

  free_skip_rules = [for expression in compact([local.free_skip_expression]) : {
    ref               = "queue_origin_browser_check"
    description       = "Let services, Stripe and probes past the browser check, and nothing else"
    expression        = expression
    action            = "skip"
    action_parameters = { products = ["bic"] }
    logging           = { enabled = true }
  } if !local.plan.paid && local.free_skip_fits]

  # These IDs are the same in every account.
  managed_ids = {
    free        = "77454fe2d30c4220b5701f6fdfb893ba"
    paid        = "efb7b8c949ac4650a09736fc376e9aee"
    owasp       = "4814384a9e5d4991b9815dcfc25d2f1f"
    owasp_score = "6179ae15870a4bb7b2d480d4843b323c"
  }

  managed_rule = {
    ref               = "queue_origin_managed"
    description       = "Cloudflare's managed ruleset"
    expression        = "true"
    action            = "execute"
    action_parameters = { id = local.plan.paid ? local.managed_ids.paid : local.managed_ids.free }
  }

  owasp_hosts = [
    for host in local.hosts : host.match
    if length(var.owasp_environments) == 0 || contains(var.owasp_environments, host.environment)
  ]

  # Asked to log on a plan that cannot, it stays off: blocking would be a surprise.
  owasp_on = local.plan.paid && (var.owasp_mode == "block" || local.plan.log_action) && length(local.owasp_hosts) > 0

  owasp_rule = {
    ref         = "queue_origin_owasp"
    description = "OWASP Core Ruleset at paranoia level 1"
    expression  = join(" or ", local.owasp_hosts)
    action      = "execute"
    action_parameters = {
      id = local.managed_ids.owasp
      overrides = {
        categories = [for level in [2, 3, 4] : { category = "paranoia-level-${level}", enabled = false }]
        rules      = [{ id = local.managed_ids.owasp_score, action = var.owasp_mode, score_threshold = 40 }]
      }
    }
  }
}
