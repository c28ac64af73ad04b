package org.mcptt.server.simulation;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.mcptt.server.simulation.Order.Option;

/** What befalls the users in one run, besides what they do in their calls. */
final class Script {
    private static final List<Option> CLAIMS = List.of(Option.FORWARDED, Option.TRANSFERRED, Option.CONSULTING);

    private final World world;
    private final Dice dice;
    private final List<Handset> handsets;
    private final Consumer<String> reload;

    /** {@code reload} changes what the named user may do. */
    Script(World world, List<Handset> handsets, Consumer<String> reload) {
        this.world = world;
        this.dice = world.dice;
        this.handsets = handsets;
        this.reload = reload;
    }

    /** Schedules it all, and gives the time by which every user has hung up or vanished. */
    long schedule() {
        int sessions = dice.pick(List.of(0, 0, 0, 40, 90));
        for (Handset handset : handsets) {
            if (dice.chance(98)) {
                handset.register(3600);
                world.after(100, () -> prepare(handset, sessions));
            }
        }
        long time = 200;
        Radio.Weather weather = Radio.Weather.draw(dice);
        world.note(weather::toString);
        world.after(time, () -> handsets.forEach(handset -> handset.radio.weather = weather));
        for (int left = 2 + dice.below(dice.chance(15) ? 7 : 2); left > 0; left--) {
            time += dice.chance(50) ? dice.pause(3000) : dice.below(7000);
            world.after(time, () -> happen(dice.pick(handsets)));
        }
        time += dice.chance(10) ? 60_000 : dice.below(15_000);
        int vanishing = dice.chance(15) ? 70 : 0;
        for (Handset handset : handsets) {
            world.after(
                    time + dice.pause(1000),
                    dice.chance(vanishing) ? () -> handset.loseCoverage(World.NEVER) : handset::finish);
        }
        return time + 1000;
    }

    private void prepare(Handset handset, int sessions) {
        if (dice.chance(50)) {
            handset.publishSetting();
        }
        if (dice.chance(30)) {
            handset.activateAlias();
        }
        if (dice.chance(sessions)) {
            handset.openSession();
        }
    }

    private void happen(Handset handset) {
        switch (dice.below(25)) {
            case 0, 1 -> handset.messages.askToBeCalled();
            case 2 -> handset.messages.setForwarding();
            case 3 -> handset.publishSetting();
            case 4 -> handset.openSession();
            case 5 -> befall(handset);
            case 6 -> List.copyOf(handset.dialogs.values()).forEach(dialog -> dialog.voice.stray());
            default -> call(handset);
        }
    }

    private void call(Handset handset) {
        Set<Option> options = EnumSet.noneOf(Option.class);
        List<String> targets = dice.chance(10) ? List.of() : List.of(handset.anyone());
        if (dice.chance(18)) {
            options.add(Option.FIRST_TO_ANSWER);
            targets = targets.isEmpty() ? targets : Profile.others(handset.name).subList(dice.below(5) / 2, 3);
        } else if (!targets.isEmpty() && dice.chance(5)) {
            options.add(dice.pick(CLAIMS));
        }
        Stream.of(Option.NO_FLOOR, Option.EMERGENCY, Option.AS_ALIAS)
                .filter(option -> dice.chance(18))
                .forEach(options::add);
        handset.call(new Order(handset.name, targets, handset.anyMode(), options));
        if (dice.chance(1)) {
            handset.loseCoverage(World.NEVER);
        } else if (dice.chance(30)) {
            Handset party = dice.chance(40) || targets.isEmpty()
                    ? handset
                    : handsets.get(Profile.NAMES.indexOf(dice.pick(targets)));
            world.after(dice.pause(8000), () -> befall(party));
        }
    }

    private void befall(Handset handset) {
        switch (dice.below(10)) {
            case 0, 1 -> handset.loseCoverage(World.NEVER);
            case 2, 3 -> handset.loseCoverage(dice.below(40_000));
            case 4 -> handset.restart();
            case 5 -> handset.register(0);
            default -> reload.accept(handset.name);
        }
    }
}
