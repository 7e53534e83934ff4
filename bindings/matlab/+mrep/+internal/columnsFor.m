function B = columnsFor(s, B)
% columnsFor - basis vectors as doubles, where [] stands for none beside the point s

B = mrep.internal.asDouble(B);
if isequal(size(B), [0 0])
    B = zeros(numel(s), 0);
end
end
