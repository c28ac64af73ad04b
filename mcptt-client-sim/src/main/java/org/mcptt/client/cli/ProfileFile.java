package org.mcptt.client.cli;

import java.time.Duration;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mcptt.client.ClientBuilder;
import org.mcptt.client.Identities;
import org.mcptt.client.offnetwork.Profile;
import org.mcptt.client.offnetwork.Right;
import org.mcptt.client.offnetwork.control.CallTimers;
import org.mcptt.floor.offnetwork.OffNetworkTimers;
import org.mcptt.input.YamlNode;

/** Parses the off-network {@code profile} section of client.yaml. Throws {@link InputException} if it is invalid. */
final class ProfileFile {
    private static final int MAX_GROUPS = 16;

    private ProfileFile() {}

    static Profile read(YamlNode node) {
        node.keys(
                "address",
                "allow",
                "may-call",
                "may-be-called-by",
                "groups",
                "floor-priority",
                "max-duration",
                "timers");
        YamlNode timers = node.section(
                "timers",
                "TFP1",
                "CFP1",
                "TFP2",
                "TFP3",
                "CFP3",
                "TFP4",
                "CFP4",
                "TFP6",
                "CFP6",
                "TFP7",
                "TFP8",
                "TFP9",
                "T201",
                "C201",
                "T203",
                "T205",
                "C205",
                "T206",
                "T207",
                "T230",
                "T233",
                "patience");
        BiFunction<String, Duration, Duration> timer =
                (name, defaults) -> (name.equals("TFP5") ? node.find("max-duration") : timers.find(name))
                        .map(YamlNode::duration)
                        .orElse(defaults);
        BiFunction<String, Integer, Integer> counter = (name, defaults) ->
                timers.find(name).map(value -> value.integer(1, 100)).orElse(defaults);
        return new Profile(
                node.find("address")
                        .map(address -> address.as(ClientBuilder::ownAddress))
                        .orElse(null),
                node.get("allow").items().stream()
                        .map(right -> right.choice("right", Right.class))
                        .collect(Collectors.toUnmodifiableSet()),
                users(node, "may-call"),
                users(node, "may-be-called-by"),
                node.find("groups").map(ProfileFile::groups).orElse(Profile.UNRESTRICTED.groups()),
                node.find("floor-priority")
                        .map(priority -> priority.integer(0, 255))
                        .orElse(0),
                CallTimers.of(timer, counter),
                floorTimers(timers, timer, counter));
    }

    private static @Nullable List<String> users(YamlNode profile, String key) {
        return profile.find(key)
                .map(list -> list.items().stream()
                        .map(user -> user.as(Identities::checked))
                        .toList())
                .orElse(null);
    }

    private static List<String> groups(YamlNode list) {
        List<String> names =
                list.items().stream().map(group -> group.text().strip()).toList();
        if (names.isEmpty()
                || names.size() > MAX_GROUPS
                || !names.stream().allMatch(name -> name.matches("[^\\s,]{1,80}"))) {
            throw list.error("give 1 to " + MAX_GROUPS + " names, as in [fire, medics], each without spaces or commas");
        }
        return names;
    }

    private static OffNetworkTimers floorTimers(
            YamlNode node, BiFunction<String, Duration, Duration> timer, BiFunction<String, Integer, Integer> counter) {
        OffNetworkTimers defaults = OffNetworkTimers.DEFAULT;
        try {
            return new OffNetworkTimers(
                    timer.apply("T201", defaults.request()),
                    counter.apply("C201", defaults.requestLimit()),
                    timer.apply("T203", defaults.endOfMedia()),
                    timer.apply("T205", defaults.granted()),
                    counter.apply("C205", defaults.grantedLimit()),
                    timer.apply("T206", defaults.talkTime()),
                    timer.apply("T207", defaults.talkWarning()),
                    timer.apply("T230", defaults.inactivity()),
                    timer.apply("T233", defaults.queuedGrant()),
                    timer.apply("patience", defaults.patience()));
        } catch (IllegalArgumentException mistake) {
            throw node.error(String.valueOf(mistake.getMessage()));
        }
    }
}
