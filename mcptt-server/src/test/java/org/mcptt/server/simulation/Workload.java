package org.mcptt.server.simulation;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.mcptt.server.simulation.CallIntent.Option;

/**
 * Generates the random workload of one run: registrations, calls, service requests, handset failures and user reloads.
 * {@link UserBehaviour} adds what users do within a call.
 */
final class Workload {
    private static final List<Option> UNAUTHORISED_CLAIMS =
            List.of(Option.FORWARDED, Option.TRANSFERRED, Option.CONSULTING);

    private final SimulationContext context;
    private final SeededRandom random;
    private final List<Handset> handsets;
    private final Consumer<String> reload;

    /** {@code reload} changes what the named user may do. */
    Workload(SimulationContext context, List<Handset> handsets, Consumer<String> reload) {
        this.context = context;
        this.random = context.random;
        this.handsets = handsets;
        this.reload = reload;
    }

    /** Schedules the whole workload, and returns the time by which every user has hung up or vanished. */
    long schedule() {
        int sessions = random.pick(List.of(0, 0, 0, 40, 90));
        for (Handset handset : handsets) {
            if (random.chance(98)) {
                handset.registration.register();
                context.after(100, () -> prepare(handset, sessions));
            }
        }
        long time = 200;
        LossyLink.Impairments impairments = LossyLink.Impairments.random(random);
        context.trace(impairments::describe);
        context.after(time, () -> handsets.forEach(handset -> handset.link.impairments = impairments));
        for (int left = 2 + random.below(random.chance(15) ? 7 : 2); left > 0; left--) {
            time += random.chance(50) ? random.delayUpTo(3000) : random.below(7000);
            context.after(time, () -> randomAction(random.pick(handsets)));
        }
        time += random.chance(10) ? 60_000 : random.below(15_000);
        for (Handset handset : handsets) {
            while (random.chance(35)) {
                context.after(150 + random.delayUpTo((int) time), handset.registration::change);
            }
        }
        int vanishing = random.chance(15) ? 70 : 0;
        for (Handset handset : handsets) {
            context.after(
                    time + random.delayUpTo(1000),
                    random.chance(vanishing) ? () -> handset.loseCoverage(SimulationContext.NEVER) : handset::finish);
        }
        return time + 1000;
    }

    private void prepare(Handset handset, int sessions) {
        if (random.chance(50)) {
            handset.publishSetting();
        }
        if (random.chance(30)) {
            handset.activateAlias();
        }
        if (random.chance(sessions)) {
            handset.openSession();
        }
    }

    private void randomAction(Handset handset) {
        switch (random.below(25)) {
            case 0, 1 -> handset.messages.requestCallBackOrRemoteCall();
            case 2 -> handset.messages.setForwarding();
            case 3 -> handset.publishSetting();
            case 4 -> handset.openSession();
            case 5 -> randomFailure(handset);
            case 6 -> List.copyOf(handset.dialogs.values()).forEach(dialog -> dialog.media.sendToAllPorts());
            default -> call(handset);
        }
    }

    private void call(Handset handset) {
        Set<Option> options = EnumSet.noneOf(Option.class);
        List<String> targets = random.chance(10) ? List.of() : List.of(handset.randomUser());
        if (random.chance(18)) {
            options.add(Option.FIRST_TO_ANSWER);
            targets = targets.isEmpty()
                    ? targets
                    : UserProfile.others(handset.name).subList(random.below(5) / 2, 3);
        } else if (!targets.isEmpty() && random.chance(5)) {
            options.add(random.pick(UNAUTHORISED_CLAIMS));
        }
        Stream.of(Option.NO_FLOOR, Option.EMERGENCY, Option.AS_ALIAS)
                .filter(option -> random.chance(18))
                .forEach(options::add);
        handset.call(new CallIntent(handset.name, targets, handset.randomMode(), options));
        if (random.chance(1)) {
            handset.loseCoverage(SimulationContext.NEVER);
        } else if (random.chance(30)) {
            Handset party = random.chance(40) || targets.isEmpty()
                    ? handset
                    : handsets.get(UserProfile.NAMES.indexOf(random.pick(targets)));
            context.after(random.delayUpTo(8000), () -> randomFailure(party));
        }
    }

    private void randomFailure(Handset handset) {
        switch (random.below(10)) {
            case 0, 1 -> handset.loseCoverage(SimulationContext.NEVER);
            case 2, 3 -> handset.loseCoverage(random.below(40_000));
            case 4 -> handset.restart();
            case 5 -> handset.registration.deregister();
            default -> reload.accept(handset.name);
        }
    }
}
