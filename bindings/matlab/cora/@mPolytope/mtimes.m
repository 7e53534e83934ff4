function R = mtimes(M, P)
% mtimes - the image under a matrix, the set scaled, or an enclosure under an interval matrix

if isnumeric(P)
    R = mPolytope(M.core * P);
elseif isnumeric(M) || islogical(M)
    R = mPolytope(M * P.core);
elseif isa(M, 'interval')
    R = center(M) * P + interval(-rad(M), rad(M)) * interval(P);
else
    R = handOver('mtimes', M, P);
end
end
