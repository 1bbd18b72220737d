locals {
  # Stripe sends a renewal day's events at once, from a few addresses, so no rule
  # may count them. The origin limits those whose signature fails. A rule on Free
  # names no host, and so must spare every host's webhook.
  spared_webhooks = { for name, host in local.hosts : name => distinct(concat(
    host.webhook_paths,
    [for path in flatten(values(local.hosts)[*].webhook_paths) : path if !local.plan.paid && path != "/*"],
  )) }

  # Services and probes have rates of their own, so the general limit leaves their
  # paths to other rules.
  host_throttles = flatten([for name, host in local.hosts : [
    for t in host.throttles : merge(t, {
      host    = name
      general = length(t.paths) == 0
      except_paths = sort(distinct(concat(
        t.except_paths,
        [for path in concat(host.service_paths, host.webhook_paths, var.health_paths) : path if length(t.paths) == 0],
        [for webhook in local.spared_webhooks[name] : webhook if anytrue([
          for path in t.paths : can(regex(local.path_regexps[lower(path)], lower(webhook))) || can(regex(local.path_regexps[lower(webhook)], lower(path)))
        ])],
      )))
      origin_only = t.origin_only == "" && length(t.paths) > 0 && alltrue([
        for path in t.paths : anytrue([for webhook in local.spared_webhooks[name] : can(regex(local.path_regexps[lower(webhook)], lower(path)))])
      ]) ? "the edge cannot tell Stripe's signed events from forged ones, and must not refuse them" : t.origin_only
    })
  ]])

  # What the wildcard operator makes of each pattern.
  path_regexps = {
    for path in distinct([for path in flatten([for host in local.hosts : [host.webhook_paths, host.throttles[*].paths]]) : lower(path)]) :
    path => "^${replace(replace(replace(path, ".", "[.]"), "+", "[+]"), "*", ".*")}$"
  }

  # Rules are scarce, so hosts with the same throttle share one.
  throttle_groups = {
    for t in local.host_throttles :
    substr(sha256(jsonencode([t.paths, t.except_paths, t.methods, t.requests, t.seconds, t.origin_only])), 0, 12) => t...
  }

  throttles = [for id, group in local.throttle_groups : merge(group[0], {
    id    = id
    hosts = distinct(group[*].host)

    # The shortest period that covers the origin's, else the plan's longest.
    period = min(concat([for p in local.plan.rate_period : p if p >= group[0].seconds], [max(local.plan.rate_period...)])...)

    origin_only = (
      group[0].origin_only != "" ? group[0].origin_only :
      length(group[0].methods) > 0 && !local.plan.rate_method ? "this plan cannot match on the method" :
      group[0].general && !local.plan.paid ? "this plan cannot match on the host, so the limit would cover the whole zone" :
      ""
    )
  })]

  # Who gets a rule first: hosts open to the public before those behind Access,
  # then the general limit, then the tightest as the edge would count it.
  ranked_throttles = values({
    for t in local.throttles : format("%d %d %015d %s",
      alltrue([for name in t.hosts : try(local.access_hosts[name].uris[0], "") == name]) ? 1 : 0,
      t.general ? 0 : 1,
      ceil(t.requests * 86400 / min(t.seconds, t.period)),
      t.id,
    ) => t if t.origin_only == ""
  })

  rate_budget = local.plan.rate_rules - length(try(var.extra_rules.http_ratelimit, []))

  edge_throttles = [for i, t in local.ranked_throttles : t if i < local.rate_budget]

  origin_throttles = concat(
    [for t in local.throttles : t if t.origin_only != ""],
    [for i, t in local.ranked_throttles : merge(t, { origin_only = "this plan's rate-limit rules (${local.plan.rate_rules}) are used up" }) if i >= local.rate_budget],
  )

  # Every rule blocks, because a script's fetch, an image or an app cannot answer a
  # challenge. The general limit comes last, so that the log names the narrower rule.
  rate_rules = [for t in concat([for t in local.edge_throttles : t if !t.general], [for t in local.edge_throttles : t if t.general]) : {
    ref         = "queue_origin_throttle_${t.id}"
    description = "throttle ${t.name}"
    action      = "block"
    expression = join(" and ", compact([
      local.plan.paid ? "(${join(" or ", [for name in t.hosts : local.hosts[name].match])})" : "",
      length(t.methods) == 0 ? "" : "http.request.method in {${join(" ", formatlist("\"%s\"", t.methods))}}",
      length(t.paths) == 0 ? "" : "(${join(" or ", formatlist("http.request.uri.path wildcard \"%s\"", t.paths))})",
      length(t.except_paths) == 0 ? "" : "not (${join(" or ", formatlist("http.request.uri.path wildcard \"%s\"", t.except_paths))})",
    ]))
    ratelimit = {
      characteristics = ["cf.colo.id", "ip.src"]
      period          = t.period

      # The origin allows its whole count in one burst, so a shorter period keeps the count.
      requests_per_period = max(t.requests, ceil(t.requests * t.period / t.seconds))
      mitigation_timeout  = min(t.period, 60)

      # The origin never sees, and so never counts, what the cache answers.
      requests_to_origin = local.plan.rate_uncached ? true : null
    }
  }]
}
