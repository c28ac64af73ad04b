package org.mcptt.server.service.alias;

import static org.mcptt.sip.body.McpttInfo.Element.CALLED_FUNCTIONAL_ALIAS;
import static org.mcptt.sip.body.McpttInfo.Element.CALL_TO_FUNCTIONAL_ALIAS_IND;
import static org.mcptt.sip.body.McpttInfo.Element.FUNCTIONAL_ALIAS;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.mcptt.server.call.CallAttributes;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.setup.CallRequest;
import org.mcptt.server.call.setup.CallService;
import org.mcptt.server.call.setup.DeferredLeg;
import org.mcptt.server.call.setup.Router;
import org.mcptt.server.call.setup.SetupCheck;
import org.mcptt.server.call.setup.SetupStep;
import org.mcptt.server.identity.profile.FunctionalAlias;
import org.mcptt.server.identity.profile.UserDirectory;
import org.mcptt.server.support.McpttWarning;
import org.mcptt.server.support.Refusal;
import org.mcptt.sip.body.McpttInfo;

/**
 * Sets up calls from and to a functional alias (TS 24.379 11.1.1.4.2 step 8a). If a request names an alias that its
 * user has not activated, the alias is removed and the call goes on.
 */
public final class AliasService implements CallService {
    private final UserDirectory directory;
    private final Router router;
    private final AliasActivations activations;
    private final AliasResolver resolver;

    public AliasService(UserDirectory directory, Router router, AliasActivations activations, AliasResolver resolver) {
        this.directory = directory;
        this.router = router;
        this.activations = activations;
        this.resolver = resolver;
    }

    @Override
    public CallRequest recognise(CallRequest original) {
        McpttInfo info = original.info();
        CallRequest request = original;
        // A partner is trusted about its user's alias, unless the alias belongs to this system.
        Optional<String> calling = info.identity(FUNCTIONAL_ALIAS)
                .filter(id -> activations.holds(original.callerId(), id)
                        || (original.caller().isEmpty() && directory.alias(id).isEmpty()));
        if (calling.isPresent()) {
            original.attributes().put(CallAttributes.Key.CALLER_ALIAS, calling.get());
            request = request.withOnward(FUNCTIONAL_ALIAS, calling.get());
        }
        if (info.isSet(CALL_TO_FUNCTIONAL_ALIAS_IND)
                || (original.targets().size() == 1
                        && router.isAlias(original.targets().get(0)))) {
            return request.waiving(SetupCheck.MAY_CALL).withOnward(CALL_TO_FUNCTIONAL_ALIAS_IND, "true");
        }
        Optional<String> called = info.identity(CALLED_FUNCTIONAL_ALIAS);
        return called.isPresent() ? request.withOnward(CALLED_FUNCTIONAL_ALIAS, called.get()) : request;
    }

    @Override
    public CalleeLeg controlling(CallRequest request, SetupStep next) {
        if (isToAlias(request)) {
            return resolve(request, next);
        }
        request.onward().info().get(CALLED_FUNCTIONAL_ALIAS).ifPresent(called -> requireAllowed(request, called));
        return next.invite(request);
    }

    @Override
    public CalleeLeg terminating(CallRequest request, SetupStep next, SetupStep controlling) {
        if (isToAlias(request)) {
            // The partner has not resolved the alias, so it is resolved here.
            if (directory.alias(request.target()).isEmpty()) {
                throw McpttWarning.NO_CALLED_PARTY.because("the alias is not ours");
            }
            return resolve(request.withOnward(McpttInfo.Element.SESSION_TYPE, CallRequest.PRIVATE), next);
        }
        Optional<String> called = request.onward().info().get(CALLED_FUNCTIONAL_ALIAS);
        if (called.isEmpty()) {
            return next.invite(request);
        }
        if (!activations.holds(request.target(), called.get())) {
            return next.invite(request.withOnward(CALLED_FUNCTIONAL_ALIAS, ""));
        }
        requireAllowed(request, called.get());
        request.attributes().put(CallAttributes.Key.CALLEE_ALIAS, called.get());
        return next.invite(request);
    }

    private static boolean isToAlias(CallRequest request) {
        return request.onward().info().isSet(CALL_TO_FUNCTIONAL_ALIAS_IND);
    }

    private CalleeLeg resolve(CallRequest request, SetupStep next) {
        String aliasId = request.target();
        requireAllowed(request, aliasId);
        AliasResolver.Wanted wanted = AliasResolver.wantedBy(request);
        return DeferredLeg.after(
                request,
                resolver.resolve(
                        aliasId,
                        List.of(request.callerId()),
                        wanted,
                        request.context().sender()),
                holders -> {
                    if (wanted == AliasResolver.Wanted.ALL) {
                        return next.invite(request.withTargets(holders)
                                .withOnward(CALL_TO_FUNCTIONAL_ALIAS_IND, "")
                                .withOnward(CALLED_FUNCTIONAL_ALIAS, aliasId));
                    }
                    McpttInfo resolved = McpttInfo.EMPTY
                            .with(McpttInfo.Element.REQUEST_URI, holders.get(0))
                            .with(McpttInfo.Element.CALLING_USER_ID, request.callerId())
                            .with(CALLED_FUNCTIONAL_ALIAS, aliasId);
                    throw Refusal.withInfo(300, resolved, "the alias is held by " + holders.get(0));
                });
    }

    /**
     * Checks a call from one alias to another against their may-call and may-be-called-by lists. Each system applies
     * only the lists of its own aliases.
     */
    private void requireAllowed(CallRequest request, String called) {
        request.onward()
                .info()
                .get(FUNCTIONAL_ALIAS)
                .filter(any -> !request.priority().isEmergency())
                .ifPresent(calling -> {
                    if (excludes(calling, FunctionalAlias::mayCall, called)) {
                        throw McpttWarning.NOT_TO_THIS_ALIAS.because(
                                called + " is not in the may-call list of " + calling);
                    }
                    if (excludes(called, FunctionalAlias::mayBeCalledBy, calling)) {
                        throw McpttWarning.NOT_FROM_THIS_ALIAS.because(
                                calling + " is not in the may-be-called-by list of " + called);
                    }
                });
    }

    private boolean excludes(String aliasId, Function<FunctionalAlias, Set<String>> list, String other) {
        return directory
                .alias(aliasId)
                .map(list)
                .filter(ids -> !ids.isEmpty() && !ids.contains(other))
                .isPresent();
    }
}
