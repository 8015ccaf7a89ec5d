(** The pumping lemma, and why it makes the orbit periodic. *)

From Mpx Require Export Lemmas.Shortening Lemmas.Onset.

Section Pumping.
  Context {s : system} {q : quantities} (P : has_parameters s q).
  Notation G := (graph s).
  Notation Gc := (critical_graph s (rho q)).

  (** Shorten the walk modulo [d], and fill it up with a closed critical walk at [k]. *)
  Lemma refill {k i j W V d n} : replaces s (rho q) k i j W V -> 0 < d -> Nat.divide d (p q) ->
    length V mod d = length W mod d -> n mod p q = length W mod p q -> length V <= n ->
    (Nat.divide d (n - length V) -> closed_walk_of_length Gc k (n - length V)) ->
    exists U, walk G i U j /\ length U = n /\ (nw s (rho q) W <= nw s (rho q) U)%Q.
  Proof.
    intros (H & K & heavy) D divides M E%(mod_divisor _ _ _ _ D divides) L fill.
    destruct fill as (C & HC & LC); [apply mod_difference; congruence|].
    destruct (walk_split H K) as (V1 & V2 & -> & H1 & H2). exists (V1 ++ C ++ V2). repeat split.
    - exact (walk_app H1 (walk_app (critical_walk _ _ HC) H2)).
    - rewrite !app_length in *. lia.
    - rewrite !nw_app, (critical_closed_walk _ _ (means P) HC) in *. lra.
  Qed.

  Lemma turns {k C n} : walk Gc k C k -> Nat.divide (length C) n -> closed_walk_of_length Gc k n.
  Proof. intros H [t ->]. apply closed_mul. now exists C. Qed.

  Lemma pump_count d : 1 <= d -> (d - 1) * cr q + (d + 1) * cd q == ((d - 1) * cr q + (d + 1) * cd q)%nat.
  Proof.
    destruct d; [easy|]. intros _. replace (S d - 1) with d by lia.
    rewrite !of_nat_add, !of_nat_mul, of_nat_add, (of_nat_S d). change (of_nat 1) with 1%Q. lra.
  Qed.

  Lemma shorten_to m {d k i j W} : 0 < d <= m -> walk G i W j -> In k (nodes i W) ->
    exists V, replaces s (rho q) k i j W V /\ length V <= (m - 1) * cr q + (m + 1) * cd q /\
      length V mod d = length W mod d.
  Proof.
    intros [D L] H K. destruct (lemma_20 _ _ (means P) _ _ (at_most_cr P) (at_most_cd P) d D H K) as (V & ? & ? & ?).
    exists V. split; [auto|split; [nia|auto]].
  Qed.

  Lemma pumps_explorative : pumps s q (pump_e q).
  Proof.
    intros i W j n H (k & I & K)%Exists_exists L M. unfold pump_e in L.
    rewrite (pump_count _ (d_c_positive P)), <- of_nat_add in L. apply of_nat_le in L.
    pose proof (proj2 (critical_cyclicity_spec s (rho q) k _) eq_refl) as Y.
    set (d := critical_cyclicity s (rho q) k) in Y. clearbody d. pose proof K as (C & HC & KC).
    pose proof (Nat.divide_trans _ _ _ (cyclicity_divides _ _ Y HC KC) (divides_p P C (proj1 HC))) as divides.
    assert (D : 0 < d) by (destruct divides; pose proof (p_positive P); nia).
    assert (B : d <= d_c q) by (apply (is_d_c _ _ P); now exists k).
    destruct (shorten_to _ (conj D B) H I) as (V & R & ? & E).
    apply (refill R D divides E M); [lia|]. apply (proj1 (is_ep_c _ _ P) k d); auto. lia.
  Qed.

  Lemma pumps_repetitive : pumps s q (pump_r q).
  Proof.
    intros i W j n H (k & I & (C & HC & WC & _)%critical_cycle_at)%Exists_exists L M. unfold pump_r in L.
    rewrite (pump_count _ (cr_c_positive P)) in L. apply of_nat_le in L. pose proof (cycle_length (proj1 HC)) as D.
    destruct (shorten_to _ (conj D (at_most_cr_c P C HC)) H I) as (V & R & ? & E).
    apply (refill R D (divides_p P C (proj1 HC)) E M); [lia|exact (turns WC)].
  Qed.

  Lemma pumps_square : pumps s q (N q * N q).
  Proof.
    intros i W j n H (k & I & (C & HC & WC & KC)%critical_cycle_at)%Exists_exists L M.
    rewrite <- of_nat_mul, (is_N _ _ P) in L. apply of_nat_le in L.
    destruct (shorten_below_square _ _ (means P) (proj1 HC) (critical_weight _ _ HC) KC H I) as (V & R & ? & E).
    apply (refill R (cycle_length (proj1 HC)) (divides_p P C (proj1 HC)) E M); [lia|exact (turns WC)].
  Qed.

  Lemma pumped_entry {L m} {n : nat} {i a} : pumps s q L -> heaviest_are_critical s (rho q) m -> (L <= n)%Q ->
    n mod p q = m mod p q -> i < size s -> x s m i = Some a ->
    exists b, x s n i = Some b /\ (a - rho q * m <= b - rho q * n)%Q.
  Proof.
    intros pump heaviest B M I X. destruct (heaviest i a I X) as (W & j & u & H & <- & K & U & ?).
    destruct (pump i W j n H K B M) as (V & HV & <- & heavy).
    destruct (x_above s HV U) as (b & ? & ?). exists b. split; auto. unfold nw in heavy. lra.
  Qed.

  (** Heaviest walks of lengths n and n + p pump into each other. *)
  Lemma periodic_by_pumping {L} {n : nat} : pumps s q L -> heaviest_are_critical s (rho q) n -> (L <= n)%Q ->
    periodic_from s (rho q) (p q) n.
  Proof.
    intros pump now B. apply periodic_spec. intros i I.
    assert (later : heaviest_are_critical s (rho q) (n + p q)) by (apply (heaviest_later _ _ n); auto with arith).
    assert (B' : (L <= (n + p q)%nat)%Q) by (apply (Qle_trans _ _ _ B), of_nat_le; lia).
    assert (M : (n + p q) mod p q = n mod p q).
    { pose proof (p_positive P). rewrite <- (Nat.mod_add n 1) by lia. f_equal. lia. }
    pose proof (fun a => pumped_entry (a := a) pump now B' M I) as up.
    pose proof (fun a => pumped_entry (a := a) pump later B (eq_sym M) I) as down.
    destruct (x s n i) as [a|], (x s (n + p q) i) as [b|]; simpl; auto.
    - destruct (up a eq_refl) as (? & [= <-] & ?), (down b eq_refl) as (? & [= <-] & ?). rewrite of_nat_add in *. lra.
    - now destruct (up a).
    - now destruct (down b).
  Qed.
End Pumping.

Lemma shortens_by_cycle {s q} (P : has_parameters s q) C k i W j :
  critical_cycle s (rho q) C -> In k (map snd C) -> walk (graph s) i W j -> In k (nodes i W) ->
  shortens s q k (length C) i W j.
Proof.
  intros HC KC H K. unfold shortens. rewrite (is_N _ _ P).
  destruct (shorten_below_square _ _ (means P) (proj1 HC) (critical_weight _ _ HC) KC H K) as (V & (? & ? & ?) & ? & ?).
  now exists V.
Qed.
