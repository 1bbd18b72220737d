locals {
  # A challenge would lock out services, Stripe and probes, so the general
  # limit leaves their paths to other rules.
  host_throttles = flatten([for name, host in local.hosts : [
    for t in host.throttles : merge(t, {
      host    = name
      general = length(t.paths) == 0
      except_paths = sort(distinct(concat(t.except_paths, [
        for path in concat(host.service_paths, host.webhook_paths, var.health_paths) : path if length(t.paths) == 0
      ])))
    })
  ]])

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

  # Blocks come before the challenge, which would otherwise answer first.
  rate_rules = [for t in concat([for t in local.edge_throttles : t if !t.general], [for t in local.edge_throttles : t if t.general]) : {
    ref         = "queue_origin_throttle_${t.id}"
    description = "throttle ${t.name}"
    action      = t.general ? "managed_challenge" : "block"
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

      # Below Enterprise, Cloudflare takes a challenge only with a timeout of 0.
      mitigation_timeout = t.general ? 0 : min(t.period, 60)
    }
  }]
}
