package org.mcptt.server.firsttoanswer;

import java.util.List;
import org.mcptt.server.call.Acceptance;
import org.mcptt.server.call.CalleeLeg;
import org.mcptt.server.call.Ending;
import org.mcptt.server.call.Invitee;
import org.mcptt.server.call.Outcome;
import org.mcptt.server.call.OuterLeg;

/** All callees' legs until one answers, and then that one. */
final class Race extends OuterLeg {
    private static final Ending NOT_SELECTED =
            Ending.of(Outcome.CANCELLED, "another callee answered first").withReleaseReason("not selected for call");

    private final List<CalleeLeg> ringing;
    private final List<String> failures;
    private boolean progressed;

    Race(Invitee all, List<CalleeLeg> legs, List<String> failures) {
        super(all);
        this.ringing = legs;
        this.failures = failures;
    }

    static String nobody(List<String> failures) {
        return "no callee took the call (" + String.join("; ", failures) + ")";
    }

    @Override
    public void invite(CalleeLeg.Events events) {
        super.invite(events);
        List.copyOf(ringing).forEach(leg -> leg.invite(new Runner(leg)));
    }

    @Override
    public void release(Ending ending) {
        releaseRinging(ending);
        super.release(ending);
    }

    private void releaseRinging(Ending ending) {
        ringing.forEach(leg -> leg.release(ending));
        ringing.clear();
    }

    private final class Runner implements CalleeLeg.Events {
        private final CalleeLeg leg;

        Runner(CalleeLeg leg) {
            this.leg = leg;
        }

        @Override
        public void progress(int status) {
            if (!progressed && (status == 180 || status == 183)) {
                progressed = true;
                Race.this.progress(183);
            }
        }

        @Override
        public void accepted(Acceptance acceptance) {
            ringing.remove(leg);
            releaseRinging(NOT_SELECTED);
            adopt(leg);
            Race.this.accepted(acceptance.naming());
        }

        @Override
        public void ended(Ending ending) {
            ringing.remove(leg);
            leg.release(ending);
            failures.add(leg.invitee().id() + ": " + ending.reason());
            if (ringing.isEmpty()) {
                Race.this.ended(Ending.of(Outcome.REJECTED, nobody(failures)));
            }
        }
    }
}
