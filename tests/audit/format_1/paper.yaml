# A made-up paper that uses every key of format 1. Never edit this folder: releases must read it.
format: 1
title: A press with a spare die
citation: A made-up paper.
order: 9
base: new
models:
  general: {law: general}
  equal:
    substitute: {lambda1: lambda, λ2: λ, w1: w, w2: w}
    parameters: {λ: 0.1}
    note: All the rates are equal.
  erlang: {like: equal, law: gamma, shape: 2}
  sturdy: {file: sturdy.yaml}
matters:
  slow: The paper finds that faster repair does harm.
  Table 2: Its labels are out.
  Section 2: Everything here holds, so this is not reported.
