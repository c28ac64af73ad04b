package org.mcptt.server.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the seed corpus, which includes past findings, through the oracles. */
class SeedsTest {
    static List<Seed> seeds() throws IOException, URISyntaxException {
        List<Seed> seeds = new ArrayList<>();
        for (Target target : Target.values()) {
            seeds.addAll(Seed.of(target));
        }
        return seeds;
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aSeedIsAcceptedUnlessItIsNamedBad(Seed seed) throws IOException {
        assertThat(seed.target().accepts(seed.octets())).isEqualTo(!seed.isBad());
        if (seed.target().takesLongInput()) {
            InputExpander.maybeExpand(seed.octets()).ifPresent(seed.target()::accepts);
        }
    }
}
