/* Stochastic SIR in a school, as a plain loop on R's random numbers. It keeps each day's state and totals, as we do.
   ./a.out RUNS DAYS STEPS_A_DAY, where 0 steps is event by event. Prints the CPU seconds and the mean final size. */
#define MATHLIB_STANDALONE
#include <Rmath.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int main(int count, char **words) {
  const int runs = atoi(words[1]), days = atoi(words[2]), steps = atoi(words[3]);
  const double beta = 1.8, recovery = .5, pupils = 763;
  clock_t start = clock();
  double(*kept)[5] = calloc((size_t)runs * (days + 1), sizeof *kept), total = 0;
  set_seed(1, 2);
  for (int run = 0; run < runs; run++) {
    double S = pupils - 1, I = 1;
    for (int day = 1; day <= days; day++) {
      double *row = kept[(size_t)run * (days + 1) + day];
      for (int k = 0; k < steps && I > 0; k++) {
        double infected = rbinom(S, 1 - exp(-beta * I / pupils / steps)), recovered = rbinom(I, 1 - exp(-recovery / steps));
        S -= infected, I += infected - recovered, row[3] += infected, row[4] += recovered;
      }
      for (double t = 0; steps == 0 && I > 0;) {
        double infecting = beta * S * I / pupils, all = infecting + recovery * I;
        if ((t += exp_rand() / all) >= 1) break;
        if (unif_rand() * all < infecting) S--, I++, row[3]++;
        else I--, row[4]++;
      }
      row[0] = S, row[1] = I, row[2] = pupils - S - I;
    }
    total += kept[(size_t)run * (days + 1) + days][2];
  }
  printf("[%f, %f]\n", (double)(clock() - start) / CLOCKS_PER_SEC, total / runs);
}
