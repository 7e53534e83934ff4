function R = plus(P, Q)
% plus - the Minkowski sum of two sets, or a set moved by a vector
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    Q = mrep.Polytope.fromBox([-1; -1], [1; 1]);
%    R = P + Q + [1; 0]

if ~isa(P, 'mrep.Polytope')
    R = Q + P;
elseif isa(Q, 'mrep.Polytope')
    R = mrep.Polytope('minkowski_sum', P.id, Q.id);
else
    R = mrep.Polytope('translate', P.id, mrep.internal.asDouble(Q));
end
end
