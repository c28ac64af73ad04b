package org.mcptt.server.service.firsttoanswer;

import java.util.List;
import org.mcptt.server.call.CalledParty;
import org.mcptt.server.call.CalleeAnswer;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.CalleeLegDecorator;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.call.ReleaseCause;
import org.mcptt.sip.message.SipResponse;

/** Invites several callees in parallel. When one answers, it releases the others and delegates to that callee's leg. */
final class ParallelForkLeg extends CalleeLegDecorator {
    private static final ReleaseCause NOT_SELECTED = ReleaseCause.of(Outcome.CANCELLED, "another callee answered first")
            .withReleaseReason("not selected for call");

    private final List<CalleeLeg> ringing;
    private final List<String> failures;
    private boolean progressed;

    ParallelForkLeg(CalledParty all, List<CalleeLeg> legs, List<String> failures) {
        super(all);
        this.ringing = legs;
        this.failures = failures;
    }

    static String describeFailures(List<String> failures) {
        return "no callee took the call (" + String.join("; ", failures) + ")";
    }

    @Override
    public void invite(CalleeLeg.Events events) {
        super.invite(events);
        List.copyOf(ringing).forEach(leg -> leg.invite(new Branch(leg)));
    }

    @Override
    public void release(ReleaseCause cause) {
        releaseRinging(cause);
        super.release(cause);
    }

    private void releaseRinging(ReleaseCause cause) {
        ringing.forEach(leg -> leg.release(cause));
        ringing.clear();
    }

    /** Receives the events of one callee's leg. */
    private final class Branch implements CalleeLeg.Events {
        private final CalleeLeg leg;

        Branch(CalleeLeg leg) {
            this.leg = leg;
        }

        @Override
        public void progress(SipResponse provisional) {
            if (!progressed && (provisional.status() == 180 || provisional.status() == 183)) {
                progressed = true;
                ParallelForkLeg.this.progress(SipResponse.of(183));
            }
        }

        @Override
        public void accepted(CalleeAnswer calleeAnswer) {
            ringing.remove(leg);
            releaseRinging(NOT_SELECTED);
            setInner(leg);
            ParallelForkLeg.this.accepted(calleeAnswer.withCalledPartyId());
        }

        @Override
        public void ended(ReleaseCause cause) {
            ringing.remove(leg);
            leg.release(cause);
            failures.add(leg.calledParty().id() + ": " + cause.reason());
            if (ringing.isEmpty()) {
                ParallelForkLeg.this.ended(ReleaseCause.of(Outcome.REJECTED, describeFailures(failures)));
            }
        }
    }
}
