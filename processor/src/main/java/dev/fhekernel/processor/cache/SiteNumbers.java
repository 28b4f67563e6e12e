package dev.fhekernel.processor.cache;

import dev.fhekernel.processor.program.Site;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/**
 * Numbers source lines in the order in which nodes name them, which outlasts an edit above them.
 */
final class SiteNumbers {
  static final int NONE = -1;

  private final List<Site> sites = new ArrayList<>();
  private final Map<String, Integer> byPlace = new HashMap<>();

  /** Finding a site's place takes far longer than this does. */
  private final IdentityHashMap<Site, Integer> known = new IdentityHashMap<>();

  int assign(Site site) {
    return known.computeIfAbsent(
        site,
        first ->
            byPlace.computeIfAbsent(
                site.place(),
                place -> {
                  sites.add(site);
                  return sites.size() - 1;
                }));
  }

  /** {@link #NONE} if no node is on its line. */
  int numberOf(Site site) {
    return byPlace.getOrDefault(site.place(), NONE);
  }

  Site siteOf(int number) {
    return sites.get(number);
  }
}
