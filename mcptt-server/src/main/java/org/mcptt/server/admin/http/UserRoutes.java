package org.mcptt.server.admin.http;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mcptt.input.Durations;
import org.mcptt.server.admin.AdminControls;
import org.mcptt.server.admin.AdminException;
import org.mcptt.server.admin.UserAdmin;
import org.mcptt.server.call.CommencementMode;
import org.mcptt.server.identity.profile.ForwardingRules;
import org.mcptt.server.identity.profile.ForwardingRules.Condition;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.support.LogLine;

/** The routes for users and functional aliases, and for the dry run of a call ({@code /api/why}). */
record UserRoutes(AdminControls controls) {
    private static final Map<String, Condition> CONDITIONS = Map.of(
            "always", Condition.ALWAYS, "notReachable", Condition.NOT_REACHABLE, "noAnswer", Condition.NO_ANSWER);
    private static final Map<String, CommencementMode> MODES = Stream.of(CommencementMode.values())
            .filter(mode -> !mode.word().isEmpty())
            .collect(Collectors.toMap(CommencementMode::word, mode -> mode));

    List<Route> routes() {
        UserAdmin users = controls.users();
        return List.of(
                Route.of(
                        "GET /api/users?q&registered&offset&limit",
                        exchange -> exchange.json(users.page(
                                exchange.text("q").orElse(""),
                                exchange.flag("registered"),
                                exchange.number("offset", 0, 999_999_999, 0),
                                exchange.number("limit", 1, 10_000, 100),
                                now()))),
                Route.of(
                        "GET /api/users/{user}",
                        exchange -> exchange.json(users.view(users.user(exchange.pathVariable(0)), now()))),
                Route.of(
                        "DELETE /api/users/{user}/devices/{device}",
                        exchange -> change(
                                exchange,
                                "sign-off",
                                exchange.pathVariable(1),
                                user -> users.signOff(user, exchange.pathVariable(1), now()))),
                Route.of("PUT /api/users/{user}/forwarding", this::forward),
                Route.of(
                        "DELETE /api/users/{user}/forwarding",
                        exchange -> change(
                                exchange, "forward", "as provisioned", user -> users.forward(user, Optional.empty()))),
                Route.of("GET /api/aliases", exchange -> exchange.json(users.aliases(now()))),
                Route.of(
                        "GET /api/why?caller&callee&mode&emergency",
                        exchange -> exchange.json(controls.dryRun()
                                .run(
                                        users.idOf(exchange.required("caller")),
                                        users.idOf(exchange.required("callee")),
                                        exchange.choice("mode", MODES).orElse(CommencementMode.UNSPECIFIED),
                                        exchange.flag("emergency").orElse(false),
                                        now()))));
    }

    private void forward(Exchange exchange) throws IOException {
        Map<String, String> given = exchange.object(Set.of("always", "notReachable", "noAnswer", "noAnswerAfter"));
        Map<Condition, String> targets = new EnumMap<>(Condition.class);
        CONDITIONS.forEach((key, condition) -> Optional.ofNullable(given.get(key))
                .ifPresent(name -> targets.put(condition, controls.users().idOf(name))));
        ForwardingRules rules = new ForwardingRules(
                targets,
                Optional.ofNullable(given.get("noAnswerAfter"))
                        .map(UserRoutes::duration)
                        .orElse(ForwardingRules.NONE.noAnswerAfter()));
        change(exchange, "forward", targets.toString(), user -> controls.users().forward(user, Optional.of(rules)));
    }

    private void change(Exchange exchange, String action, String detail, Function<User, CompletableFuture<?>> change)
            throws IOException {
        User user = controls.users().user(exchange.pathVariable(0));
        CompletableFuture<?> stored = change.apply(user);
        LogLine line =
                AdminApi.change(exchange, action).field("user", user.id()).field("detail", detail);
        try {
            UserAdmin.awaitStored(stored);
        } catch (AdminException notStored) {
            // The change is logged anyway, because a sign-off takes effect even if it is not stored.
            AdminApi.log(line.field("result", notStored.reason()));
            throw notStored;
        }
        AdminApi.log(line);
        exchange.json(controls.users().view(user, now()));
    }

    private static Duration duration(String text) {
        try {
            Duration wait = Durations.parse(text);
            if (wait.isZero()) {
                throw new IllegalArgumentException("must be longer than zero");
            }
            return wait;
        } catch (IllegalArgumentException e) {
            throw AdminException.badRequest("noAnswerAfter: " + e.getMessage());
        }
    }

    private Instant now() {
        return controls.clock().get();
    }
}
