package org.mcptt.server.service.forwarding;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.mcptt.server.call.message.MessageService;
import org.mcptt.server.call.message.ServiceMessage;
import org.mcptt.server.call.setup.CallRights;
import org.mcptt.server.call.setup.Router;
import org.mcptt.server.identity.profile.ForwardingRules;
import org.mcptt.server.identity.profile.Right;
import org.mcptt.server.identity.profile.User;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.sip.body.McpttInfo;
import org.mcptt.sip.message.BadMessageException;
import org.mcptt.sip.message.SipResponse;

/**
 * Handles the MESSAGE with which users set their own forwarding rules. The standard defines the request type, but the
 * elements are this project's choice (see docs/services.md).
 */
public record SettingsRequests(ForwardingSettings settings, Router router) implements MessageService {
    private static final Map<String, ForwardingRules.Condition> CONDITIONS = Map.of(
            Diversion.IMMEDIATE,
            ForwardingRules.Condition.ALWAYS,
            "not-reachable",
            ForwardingRules.Condition.NOT_REACHABLE,
            Diversion.NO_ANSWER,
            ForwardingRules.Condition.NO_ANSWER);

    @Override
    public Set<String> requestTypes() {
        return Set.of("forward-private-call-settings-request");
    }

    @Override
    public Set<String> responseTypes() {
        return Set.of();
    }

    @Override
    public List<McpttInfo.Element> elements() {
        return List.of();
    }

    @Override
    public CompletableFuture<SipResponse> originating(ServiceMessage request, User sender, Step next) {
        CallRights.require(sender, Right.CALL_FORWARDING, McpttWarning.NO_FORWARDING);
        McpttInfo info = request.info();
        Optional<String> target =
                info.get(McpttInfo.Element.SETTING_TARGET).map(any -> request.target(McpttInfo.Element.SETTING_TARGET));
        target.ifPresent(id -> ForwardingRequests.requireMayForwardTo(sender, id, router.isAlias(id), router));
        Optional<Duration> timeout = info.get(McpttInfo.Element.SETTING_TIMEOUT).map(SettingsRequests::duration);
        Optional<String> conditionName = info.get(McpttInfo.Element.SETTING_CONDITION);
        CompletableFuture<Void> stored;
        if (conditionName.isEmpty() && target.isEmpty()) {
            stored = settings.change(
                    sender, rules -> new ForwardingRules(Map.of(), timeout.orElse(rules.noAnswerAfter())));
        } else {
            ForwardingRules.Condition condition = conditionName
                    .map(CONDITIONS::get)
                    .orElseThrow(() -> new BadMessageException(
                            McpttInfo.Element.SETTING_CONDITION + " is not immediate, not-reachable or no-answer"));
            stored = settings.change(
                    sender, rules -> rules.with(condition, target).after(timeout.orElse(rules.noAnswerAfter())));
        }
        return stored.thenApply(done -> SipResponse.of(200));
    }

    @Override
    public CompletableFuture<SipResponse> terminating(ServiceMessage request, Step next) {
        throw McpttWarning.NO_FORWARDING.because("only a user's own client sets the user's forwarding");
    }

    private static Duration duration(String text) {
        Duration timeout = text.matches("PT([0-9]{1,2}M)?([0-9]{1,4}(\\.[0-9]{1,3})?S)?") && !text.equals("PT")
                ? Duration.parse(text)
                : Duration.ZERO;
        if (timeout.isZero()) {
            throw new BadMessageException(McpttInfo.Element.SETTING_TIMEOUT + " is not a duration such as PT20S");
        }
        return timeout;
    }
}
