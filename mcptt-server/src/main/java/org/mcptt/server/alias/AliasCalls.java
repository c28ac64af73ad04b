package org.mcptt.server.alias;

import static org.mcptt.sip.body.McpttInfo.Element.CALLED_FUNCTIONAL_ALIAS;
import static org.mcptt.sip.body.McpttInfo.Element.CALL_TO_FUNCTIONAL_ALIAS_IND;
import static org.mcptt.sip.body.McpttInfo.Element.FUNCTIONAL_ALIAS;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.Particulars;
import org.mcptt.server.refusal.McpttWarning;
import org.mcptt.server.refusal.Refusal;
import org.mcptt.server.roles.CallRequest;
import org.mcptt.server.roles.Check;
import org.mcptt.server.roles.DeferredLeg;
import org.mcptt.server.roles.Service;
import org.mcptt.server.roles.Step;
import org.mcptt.server.routing.Router;
import org.mcptt.server.user.Alias;
import org.mcptt.server.user.Directory;
import org.mcptt.sip.body.McpttInfo;

/** Calling as an alias, and calling one (TS 24.379 11.1.1.4.2 step 8a). An alias that is not active is left out. */
public final class AliasCalls implements Service {
    private final Directory directory;
    private final Router router;
    private final Activations activations;
    private final AliasResolver resolver;

    public AliasCalls(Directory directory, Router router, Activations activations, AliasResolver resolver) {
        this.directory = directory;
        this.router = router;
        this.activations = activations;
        this.resolver = resolver;
    }

    @Override
    public CallRequest recognise(CallRequest asked) {
        McpttInfo info = asked.info();
        CallRequest request = asked;
        // A partner vouches for its user's alias, unless the alias is ours.
        Optional<String> calling = info.identity(FUNCTIONAL_ALIAS)
                .filter(id -> activations.holds(asked.callerId(), id)
                        || (asked.caller().isEmpty() && directory.alias(id).isEmpty()));
        if (calling.isPresent()) {
            asked.particulars().note(Particulars.Key.CALLER_ALIAS, calling.get());
            request = request.telling(FUNCTIONAL_ALIAS, calling.get());
        }
        if (info.isSet(CALL_TO_FUNCTIONAL_ALIAS_IND)
                || (asked.targets().size() == 1
                        && router.isAlias(asked.targets().get(0)))) {
            return request.waiving(Check.MAY_CALL).telling(CALL_TO_FUNCTIONAL_ALIAS_IND, "true");
        }
        Optional<String> called = info.identity(CALLED_FUNCTIONAL_ALIAS);
        return called.isPresent() ? request.telling(CALLED_FUNCTIONAL_ALIAS, called.get()) : request;
    }

    @Override
    public CalleeLeg controlling(CallRequest request, Step next) {
        if (isToAlias(request)) {
            return resolve(request, next);
        }
        request.onward().info().get(CALLED_FUNCTIONAL_ALIAS).ifPresent(called -> requireAllowed(request, called));
        return next.invite(request);
    }

    @Override
    public CalleeLeg terminating(CallRequest request, Step next, Step anew) {
        if (isToAlias(request)) {
            // A partner has left the resolving to us.
            if (directory.alias(request.target()).isEmpty()) {
                throw McpttWarning.NO_CALLED_PARTY.because("the alias is not ours");
            }
            return resolve(request.telling(McpttInfo.Element.SESSION_TYPE, CallRequest.PRIVATE), next);
        }
        Optional<String> called = request.onward().info().get(CALLED_FUNCTIONAL_ALIAS);
        if (called.isEmpty()) {
            return next.invite(request);
        }
        if (!activations.holds(request.target(), called.get())) {
            return next.invite(request.telling(CALLED_FUNCTIONAL_ALIAS, ""));
        }
        requireAllowed(request, called.get());
        request.particulars().note(Particulars.Key.CALLEE_ALIAS, called.get());
        return next.invite(request);
    }

    private static boolean isToAlias(CallRequest request) {
        return request.onward().info().isSet(CALL_TO_FUNCTIONAL_ALIAS_IND);
    }

    private CalleeLeg resolve(CallRequest request, Step next) {
        String aliasId = request.target();
        requireAllowed(request, aliasId);
        AliasResolver.Wanted wanted = AliasResolver.wantedIn(request.onward().info());
        return DeferredLeg.after(
                request, resolver.resolve(aliasId, List.of(request.callerId()), wanted, request.courier()), holders -> {
                    if (wanted == AliasResolver.Wanted.ALL) {
                        return next.invite(request.to(holders)
                                .telling(CALL_TO_FUNCTIONAL_ALIAS_IND, "")
                                .telling(CALLED_FUNCTIONAL_ALIAS, aliasId));
                    }
                    McpttInfo resolved = McpttInfo.EMPTY
                            .with(McpttInfo.Element.REQUEST_URI, holders.get(0))
                            .with(McpttInfo.Element.CALLING_USER_ID, request.callerId())
                            .with(CALLED_FUNCTIONAL_ALIAS, aliasId);
                    throw Refusal.saying(300, resolved, "the alias is held by " + holders.get(0));
                });
    }

    /** Each system applies the lists of its own aliases, to calls that are both as and to an alias. */
    private void requireAllowed(CallRequest request, String called) {
        request.onward()
                .info()
                .get(FUNCTIONAL_ALIAS)
                .filter(any -> !request.isEmergency())
                .ifPresent(calling -> {
                    if (excludes(calling, Alias::mayCall, called)) {
                        throw McpttWarning.NOT_TO_THIS_ALIAS.because(
                                called + " is not in the may-call list of " + calling);
                    }
                    if (excludes(called, Alias::mayBeCalledBy, calling)) {
                        throw McpttWarning.NOT_FROM_THIS_ALIAS.because(
                                calling + " is not in the may-be-called-by list of " + called);
                    }
                });
    }

    private boolean excludes(String aliasId, Function<Alias, Set<String>> list, String other) {
        return directory
                .alias(aliasId)
                .map(list)
                .filter(ids -> !ids.isEmpty() && !ids.contains(other))
                .isPresent();
    }
}
