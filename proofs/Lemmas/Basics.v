(** Facts on numbers and lists that the standard library lacks. *)

From Coq Require Export Lia Lqa Bool Permutation.
From Mpx Require Export Definitions.

Lemma of_nat_add a b : of_nat (a + b) == of_nat a + of_nat b.
Proof. unfold of_nat. now rewrite Nat2Z.inj_add, inject_Z_plus. Qed.

Lemma of_nat_mul a b : of_nat (a * b) == of_nat a * of_nat b.
Proof. unfold of_nat. now rewrite Nat2Z.inj_mul, inject_Z_mult. Qed.

Lemma of_nat_S a : of_nat (S a) == of_nat a + 1.
Proof. now rewrite <- Nat.add_1_r, of_nat_add. Qed.

Lemma of_nat_le a b : a <= b <-> (of_nat a <= of_nat b)%Q.
Proof. unfold of_nat. rewrite <- Zle_Qle. lia. Qed.

Lemma of_nat_nonneg a : (0 <= of_nat a)%Q.
Proof. apply (of_nat_le 0). lia. Qed.

(** Turns an inequality [H] of counts into one of rationals. *)
Ltac to_Q H :=
  apply of_nat_le in H;
  repeat first [rewrite of_nat_add in H | rewrite of_nat_mul in H | rewrite of_nat_S in H];
  change (of_nat 0) with 0%Q in H.

Lemma le_ceil a : (a <= ceil a)%Q.
Proof. apply Qle_ceiling. Qed.

Lemma ceil_mono a b : (a <= b -> ceil a <= ceil b)%Q.
Proof. intro. unfold ceil. rewrite <- Zle_Qle. now apply Qceiling_resp_le. Qed.

Lemma ceil_below a : (ceil a < a + 1)%Q.
Proof.
  generalize (Qceiling_lt a). unfold ceil, Z.sub. rewrite inject_Z_plus. change (inject_Z (- (1))) with (- (1))%Q. lra.
Qed.

Lemma div_le a b c : (0 < b -> a / b <= c <-> a <= c * b)%Q.
Proof.
  intro H. assert (E : a / b * b == a) by (field; lra).
  now rewrite <- (Qmult_le_r _ _ b H), E.
Qed.

Lemma mod_difference d a b : 0 < d -> a mod d = b mod d -> Nat.divide d (b - a).
Proof.
  intros D E. exists (b / d - a / d). rewrite Nat.mul_sub_distr_r.
  pose proof (Nat.div_mod_eq a d). pose proof (Nat.div_mod_eq b d). lia.
Qed.

Lemma mod_divisor d m a b : 0 < d -> Nat.divide d m -> a mod m = b mod m -> a mod d = b mod d.
Proof.
  intros D [t ->] E. rewrite (Nat.div_mod_eq a (t * d)), (Nat.div_mod_eq b (t * d)), E.
  rewrite !(Nat.add_comm _ (b mod _)), !(Nat.mul_shuffle0 t d), !Nat.mod_add; lia.
Qed.

Lemma least_exists (P : nat -> Prop) n : (forall m, P m \/ ~ P m) -> P n -> exists m, least P m.
Proof.
  intros D H. destruct (dec_inh_nat_subset_has_unique_least_element P D) as (m & L & _); eauto.
Qed.

Lemma length_ind {T} (P : list T -> Prop) :
  (forall l, (forall m, length m < length l -> P m) -> P l) -> forall l, P l.
Proof. apply (well_founded_ind (well_founded_ltof _ (@length T))). Qed.

Lemma length_pos {T} (l : list T) : l <> [] -> 0 < length l.
Proof. destruct l; simpl; [easy|lia]. Qed.

Notation count := (count_occ Nat.eq_dec).

(** Proves a list free of repeats from the hypotheses of that form, by counting occurrences. *)
Ltac no_repeats :=
  apply (NoDup_count_occ Nat.eq_dec); let z := fresh in intro z;
  repeat match goal with H : NoDup _ |- _ =>
    generalize (proj1 (NoDup_count_occ Nat.eq_dec _) H z); clear H end;
  unfold nodes; repeat (progress (rewrite ?map_app, ?count_occ_app; cbn [map count_occ fst snd app]));
  clear; repeat destruct Nat.eq_dec; lia.

Lemma NoDup_disjoint {T} (l m : list T) :
  NoDup l -> NoDup m -> (forall z, In z l -> ~ In z m) -> NoDup (l ++ m).
Proof.
  induction 1; simpl; intros M D; auto. constructor; auto.
  rewrite in_app_iff. intros [|]; [easy|]. eapply D; eauto.
Qed.

Lemma NoDup_below l n : NoDup l -> (forall z, In z l -> z < n) -> length l <= n.
Proof.
  intros D H. rewrite <- (seq_length n 0). apply NoDup_incl_length; auto.
  intros z Z. apply in_seq. apply H in Z. lia.
Qed.

Lemma pigeonhole F l m : incl l F -> length l <= length F * m \/ exists z, m < count l z.
Proof.
  intro I. assert (L : length l <= list_sum (map (count l) F)).
  { induction l as [|a l IH]; [simpl; lia|]. apply incl_cons_inv in I as [Ha I].
    enough (E : count F a + list_sum (map (count l) F) = list_sum (map (count (a :: l)) F)).
    { apply (count_occ_In Nat.eq_dec) in Ha. apply IH in I. simpl length. lia. }
    clear. induction F; simpl in *; repeat destruct Nat.eq_dec; lia. }
  enough (list_sum (map (count l) F) <= length F * m \/ exists z, m < count l z) as [|]; auto.
  { left. lia. }
  clear. induction F as [|a F [IH|IH]]; simpl; auto.
  destruct (le_lt_dec (count l a) m); [left; lia|eauto].
Qed.

Definition mem (i : nat) := existsb (Nat.eqb i).

Lemma mem_spec i l : mem i l = true <-> In i l.
Proof.
  unfold mem. rewrite existsb_exists. setoid_rewrite Nat.eqb_eq.
  split; [now intros (? & ? & ->)|eauto].
Qed.

Lemma not_mem_spec i l : negb (mem i l) = true <-> ~ In i l.
Proof. now rewrite negb_true_iff, <- mem_spec, not_true_iff_false. Qed.

Lemma in_range i n : In i (seq 0 n) <-> i < n.
Proof. rewrite in_seq. lia. Qed.

Lemma forallb_range f n : forallb f (seq 0 n) = true <-> forall i, i < n -> f i = true.
Proof. rewrite forallb_forall. now setoid_rewrite in_range. Qed.

Lemma decided (b : bool) P : (b = true <-> P) -> P \/ ~ P.
Proof. destruct b; intuition easy. Qed.

(** [simpl] is not to open up the arithmetic of fractions. *)
Global Opaque Qred.
