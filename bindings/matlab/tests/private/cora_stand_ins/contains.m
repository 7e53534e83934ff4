function res = contains(text, patterns)
% contains - stands in for MATLAB's function on text

res = false(size(cellstr(text)));
if ischar(patterns)
    patterns = {patterns};
end
for pattern = patterns(:)'
    res = res | ~cellfun(@isempty, strfind(cellstr(text), pattern{1}));
end
end
