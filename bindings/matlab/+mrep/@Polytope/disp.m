function disp(P)
% disp - prints the sizes of the set on one line
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    disp(P)

fprintf('  mrep.Polytope in %d dimensions, with %d basis vectors and %d factors\n', ...
        dim(P), basisCount(P), factorCount(P));
end
