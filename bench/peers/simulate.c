/* SEIR by age and place, with a contact matrix, a season and travel along links, as a model for deSolve.
   rpar holds: ages, places, links, transmission, contacts, people, and each link's two ends and rate. */
#include <math.h>

void derivs(int *neq, double *t, double *y, double *dy, double *rpar, int *ip) {
  const int ages = rpar[0], places = rpar[1], links = rpar[2], n = ages * places;
  const double *contacts = rpar + 4, *people = contacts + ages * ages, *from = people + n, *to = from + links, *rate = to + links;
  const double beta = rpar[3] * (1 + 0.2 * cos(2 * M_PI * *t / 365));
  const double *S = y, *E = y + n, *I = y + 2 * n, *R = y + 3 * n;
  double share[ages];
  for (int p = 0; p < places; p++) {
    for (int a = 0; a < ages; a++) share[a] = I[p * ages + a] / people[p * ages + a];
    for (int a = 0; a < ages; a++) {
      const int k = p * ages + a;
      double force = 0;
      for (int b = 0; b < ages; b++) force += contacts[a * ages + b] * share[b];
      const double infection = beta * force * S[k], onset = E[k] / 2, recovery = I[k] / 4, waning = R[k] / 200;
      dy[k] = waning - infection, dy[n + k] = infection - onset, dy[2 * n + k] = onset - recovery, dy[3 * n + k] = recovery - waning;
      dy[4 * n + k] = onset;
    }
  }
  for (int c = 0; c < 4; c++)
    for (int l = 0; l < links; l++) {
      const int here = c * n + (int)from[l] * ages, there = c * n + (int)to[l] * ages;
      for (int a = 0; a < ages; a++) {
        const double moving = rate[l] * y[here + a];
        dy[here + a] -= moving, dy[there + a] += moving;
      }
    }
}
